// Writes what is installed beside the executable.

import { writeOutput } from "../project.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./completions.ts";
import { manual } from "./manual.ts";

writeOutput("dist/share/completions/count.bash", bashCompletion());
writeOutput("dist/share/completions/_count", zshCompletion());
writeOutput("dist/share/completions/count.fish", fishCompletion());
writeOutput("dist/share/count.1", manual());
