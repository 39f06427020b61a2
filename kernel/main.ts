// The kernel process, as Jupyter starts it: node main.js CONNECTION_FILE
import fs from "node:fs";
import { Descriptors } from "./server/descriptors";
import { serve } from "./server/server";
import { Wire } from "./wire";

const wire = new Wire(JSON.parse(fs.readFileSync(process.argv[2], "utf8")));
const descriptors = new Descriptors();

serve(wire, descriptors).then(
  () => process.exit(0),
  (error: Error) => {
    // process.stderr leads to the notebook by now.
    fs.writeSync(descriptors.log, `The tmmc kernel stopped: ${error.stack}\n`);
    process.exit(1);
  },
);
