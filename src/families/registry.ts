import { bakery } from "./bakery";
import { dining } from "./dining";
import { byName } from "./family";
import { muxSem, muxSemCount, muxSemLast } from "./mux-sem";
import { peterson } from "./peterson";
import { readersWriters } from "./readers-writers";
import { szymanski } from "./szymanski";
import { ticket } from "./ticket";
import { tokenRing } from "./token-ring";

/** The ready-made families, by the names that the command line uses. It has no prototype, so any name is safe to try. */
export const families = byName({
  "mux-sem": muxSem,
  "mux-sem-last": muxSemLast,
  "mux-sem-count": muxSemCount,
  bakery,
  dining,
  peterson,
  szymanski,
  ticket,
  "readers-writers": readersWriters,
  "token-ring": tokenRing,
});
