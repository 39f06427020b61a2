import type { BddGraph } from "../bdd/graph";
import type { Certificate, CertificateCheck } from "../certificate/types";
import { blocksBundle } from "./blocks-html";
import { bddDiagram } from "./diagram/bdd";
import { DRAWN_STATES, stateDiagram } from "./diagram/states";
import type { Simulation } from "../explore/simulator";
import type { StateGraph, StateListing } from "../explore/state-graph";
import type { MimeBundle } from "../run/host";
import type { Model } from "../model/types";
import { type Block, line, strong } from "./blocks";
import { type Explanation, explanationBlocks } from "./explain";
import { previewPng } from "./export/png";
import { FACTS_MIME, type Fact, factsOf } from "./facts";
import { plural, present } from "./format";
import { growthBlocks, isGrowthFit } from "./growth";
import { isCurrent } from "./arguments";
import { type PaperTable, paperRowsBlocks, paperTableBlocks } from "./paper-table";
import { type Picture, isPicture, pictureToSvg } from "./picture";
import * as shape from "./shapes";
import { hasFields, hasFormat, isListOf } from "./shapes";
import { NO_INITIAL_STATE, vacuousAlarm } from "./tables/caveats";
import { certificateBlocks, certificateCheckBlocks } from "./tables/certificate";
import { modelBlocks } from "./tables/model";
import { proofView } from "./tables/proof";
import { resultsBlocks, verificationBlocks } from "./tables/results";
import { predicatesBlocks, roundsBlocks } from "./tables/rounds";
import { rowsBlocks } from "./tables/rows";
import { simulationBlocks } from "./tables/simulation";
import { LISTED_STATES, listingBlocks } from "./tables/states";
import { traceBlocks } from "./tables/trace";

/** The forms in which a notebook shows one of tmmc's values, by MIME type; undefined for any other value. */
export async function toMimeBundle(given: unknown): Promise<MimeBundle | undefined> {
  const value = asData(given);
  const proof = proofView(value);
  if (proof) return withFacts(proof.blocks, proof.facts);
  if (isPicture(value)) return pictureBundle(value);
  if (hasFormat<StateGraph>(value, "tmmc-state-graph")) return pictureBundle(stateDiagram(value));
  if (hasFormat<BddGraph>(value, "tmmc-bdd")) return pictureBundle(bddDiagram(value));
  if (hasFormat<StateListing>(value, "tmmc-states"))
    return withFacts(listingBlocks(value), [{ key: "set of states", values: { states: value.total } }]);
  if (hasFormat<CertificateCheck>(value, "tmmc-certificate-check")) return blocksBundle(certificateCheckBlocks(value));
  if (hasFormat<Simulation>(value, "tmmc-simulation")) return blocksBundle(simulationBlocks(value));
  if (isCurrent<Model>(value, "tmmc-model")) return blocksBundle(modelBlocks(value));
  if (isCurrent<Certificate>(value, "tmmc-certificate")) return blocksBundle(certificateBlocks(value));
  if (isCurrent<Explanation>(value, "tmmc-explanation"))
    return withFacts(explanationBlocks(value), factsOf(value.subject));
  if (isCurrent<PaperTable>(value, "tmmc-paper-table")) return withFacts(paperTableBlocks(value), factsOf(value.rows));
  if (shape.isStateCount(value)) {
    const vacuous = value.states === "0" && vacuousAlarm(NO_INITIAL_STATE);
    const blocks = present(line(strong(plural(value.states, "reachable state"))), vacuous);
    return withFacts(blocks, [{ key: "reachable states", values: value }]);
  }
  if (shape.isTrace(value)) return blocksBundle(traceBlocks({ trace: value }));

  const list: unknown = Array.isArray(value) ? value : [value];
  if (isListOf(list, shape.isRow)) return withFacts(rowsBlocks(list), factsOf(list));
  if (isListOf(list, shape.isResult)) return withFacts(resultsBlocks(list), factsOf(list));
  if (isListOf(list, shape.isVerification)) {
    const blocks = list.flatMap((verification) => verificationBlocks(verification));
    return withFacts(blocks, list.flatMap(factsOf));
  }
  if (isListOf(list, shape.isRound)) return blocksBundle(roundsBlocks(list));
  if (isListOf(list, shape.isPredicate)) return blocksBundle(predicatesBlocks(list));
  if (isListOf(list, shape.isPaperRow)) return blocksBundle(paperRowsBlocks(list));
  if (isListOf(list, isGrowthFit)) return blocksBundle(growthBlocks(list));
  return undefined;
}

/** A StateSet, a ProcessView, a Bdd and a Simulator are live objects, which describe themselves as plain data. */
function asData(value: unknown): unknown {
  type Describe = (limit: number) => unknown;
  if (hasFields(value, { toListing: "function" })) return (value.toListing as Describe)(LISTED_STATES);
  if (hasFields(value, { toGraph: "function" })) return (value.toGraph as Describe)(DRAWN_STATES);
  if (hasFields(value, { toSimulation: "function" })) return (value.toSimulation as () => unknown)();
  return value;
}

function withFacts(blocks: readonly Block[], facts: readonly Fact[]): MimeBundle {
  return { ...blocksBundle(blocks), [FACTS_MIME]: { facts } };
}

async function pictureBundle(picture: Picture): Promise<MimeBundle> {
  const svg = await pictureToSvg(picture);
  // Jupyter hides SVG in a notebook that it has not signed.
  const still = { "text/plain": picture.text, "image/svg+xml": svg, "image/png": await previewPng(svg) };
  if (picture.format === "tmmc-diagram") return still;
  const { figure, spec, facts } = picture;
  const live = figure ? { "application/vnd.plotly.v1+json": figure } : { "application/vnd.vegalite.v5+json": spec };
  return { ...still, ...live, [FACTS_MIME]: { facts } };
}
