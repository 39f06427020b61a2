// The figures of Tables 1–5 in Meng, He, Wang and Liu, "Thread-Modular Model Checking with Iterative Refinement".
import { defined } from "./format";

/** One row of the tables in Meng, He, Wang and Liu, "Thread-Modular Model Checking with Iterative Refinement". */
export interface PaperRow {
  /** The name of our family: `mux-sem`, `mux-sem-last`, `mux-sem-count`, `bakery` or `dining`. */
  readonly family: string;
  /** The paper's table, from 1 to 5. */
  readonly table: number;
  readonly method: "TMMCIR" | "SPLIT" | "AFR" | "NuSMV" | "TMMC";
  /** Our engine for the same method. `NuSMV` has none: that is NuSMV itself, and `mono` is not. */
  readonly engine?: "tmmcir" | "split" | "afr" | "tmmc";
  readonly n: number;
  /** On a 2.0 GHz Intel T6400. Absent when the run took over an hour. */
  readonly seconds?: number;
  readonly peakNodes?: number;
  readonly refinements?: number;
  readonly predicates?: number;
  readonly conclusive: boolean;
  /** False where the paper does not give its model in full, so that ours is another one. */
  readonly sameModel: boolean;
}

export const PAPER_AUTHORS = "Meng, He, Wang and Liu";
export const PAPER_MACHINE = "2.0 GHz Intel T6400";
export const PAPER_TIME_LIMIT = 3600;

/** How our model differs from the paper's, by family. */
export const MODEL_DIFFERENCES: ReadonlyMap<string, string> = new Map([
  ["mux-sem-count", "the paper does not give its modulus"],
  ["bakery", "the paper does not give its own"],
  ["dining", "the paper does not give its own"],
]);

const ENGINES = { TMMCIR: "tmmcir", SPLIT: "split", AFR: "afr", NuSMV: undefined, TMMC: "tmmc" } as const;

type Figures = [
  method: PaperRow["method"],
  n: number,
  conclusive: boolean,
  seconds?: number,
  peakNodes?: number,
  refinements?: number,
  predicates?: number,
];

const TABLES: Record<string, Figures[]> = {
  "mux-sem": [
    ["TMMCIR", 20, true, 0.064, 45990, 1, 40],
    ["SPLIT", 20, true, 0.887, 331128, 1, 38],
    ["AFR", 20, true, 0.064, 45990],
    ["NuSMV", 20, true, 0.144, 141036],
    ["TMMC", 20, false, 0.032, 20440],
    ["TMMCIR", 50, true, 0.58, 401646, 1, 100],
    ["SPLIT", 50, true, 12.187, 4555054, 1, 98],
    ["AFR", 50, true, 3.32, 1242752],
    ["NuSMV", 50, true, 3.412, 2444624],
    ["TMMC", 50, false, 0.228, 203378],
    ["TMMCIR", 100, true, 5.536, 1510344, 1, 200],
    ["SPLIT", 100, true, 207.233, 57265726, 1, 198],
    ["AFR", 100, true, 208.561, 3059868],
    ["NuSMV", 100, true, 614.806, 4762520],
    ["TMMC", 100, false, 4.2, 2057907],
    ["TMMCIR", 200, true, 27.966, 2439514, 1, 400],
    ["TMMCIR", 300, true, 145.093, 5767146, 1, 600],
  ],
  "mux-sem-last": [
    ["TMMCIR", 50, true, 1.548, 1263192, 1, 100],
    ["SPLIT", 50, true, 4.047, 3219300, 0, 0],
    ["AFR", 50, true, 87.297, 2480394],
    ["NuSMV", 50, true, 189.9, 3113012],
    ["TMMC", 50, false, 0.624, 488516],
    ["TMMCIR", 100, true, 12.945, 4143188, 1, 200],
    ["SPLIT", 100, true, 36.557, 28470876, 0, 0],
    ["AFR", 100, false],
    ["NuSMV", 100, false],
    ["TMMC", 100, false, 6.636, 2454844],
  ],
  "mux-sem-count": [
    ["TMMCIR", 10, true, 0.02, 14308, 1, 20],
    ["SPLIT", 10, true, 0.321, 100019, 1, 18],
    ["AFR", 10, true, 5.996, 617288],
    ["NuSMV", 10, true, 2.288, 1030176],
    ["TMMC", 10, false, 0.016, 10220],
    ["TMMCIR", 20, true, 0.104, 122640, 1, 40],
    ["SPLIT", 20, true, 2.52, 930020, 1, 38],
    ["AFR", 20, true, 1584.179, 2634716],
    ["NuSMV", 20, true, 3914.385, 159986],
    ["TMMC", 20, false, 0.044, 47012],
  ],
  bakery: [
    ["TMMCIR", 4, true, 0.1, 96068, 0, 0],
    ["SPLIT", 4, true, 0.267, 218708, 0, 0],
    ["AFR", 4, true, 0.084, 91980],
    ["NuSMV", 4, true, 0.14, 106288],
    ["TMMC", 4, true, 0.1, 96068],
    ["TMMCIR", 8, true, 26.246, 2389436, 0, 0],
    ["SPLIT", 8, true, 75.141, 26776400, 0, 0],
    ["AFR", 8, true, 240.555, 4258674],
    ["NuSMV", 8, true, 1282.984, 25237268],
    ["TMMC", 8, true, 25.78, 2389436],
  ],
  dining: [
    ["TMMCIR", 6, true, 0.104, 85848, 3, 12],
    ["SPLIT", 6, true, 0.32, 158410, 3, 6],
    ["AFR", 6, true, 0.016, 14308],
    ["NuSMV", 6, true, 0.036, 17374],
    ["TMMC", 6, false, 0.008, 7154],
    ["TMMCIR", 8, true, 1.028, 367920, 3, 16],
    ["SPLIT", 8, true, 16.442, 1176322, 5, 10],
    ["AFR", 8, true, 0.236, 243236],
    ["NuSMV", 8, true, 0.236, 223818],
    ["TMMC", 8, false, 0.02, 24528],
    ["TMMCIR", 10, true, 15.981, 1475768, 3, 20],
    ["SPLIT", 10, true, 5274.488, 4193266, 6, 11],
    ["AFR", 10, true, 2.592, 1815434],
    ["NuSMV", 10, true, 3.556, 1739444],
    ["TMMC", 10, false, 0.052, 48034],
  ],
};

/** The published figures of Meng, He, Wang and Liu's Tables 1–5, in the paper's order. */
export const paperRows: readonly PaperRow[] = Object.freeze(
  Object.entries(TABLES).flatMap(([family, rows], index) =>
    rows.map(([method, n, conclusive, seconds, peakNodes, refinements, predicates]) => {
      const given = defined({ engine: ENGINES[method], seconds, peakNodes, refinements, predicates });
      const sameModel = !MODEL_DIFFERENCES.has(family);
      return Object.freeze({ family, table: index + 1, method, n, ...given, conclusive, sameModel });
    }),
  ),
);
