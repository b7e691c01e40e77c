// `npm install -g GIT-URL` prepares its temporary clone with an inner `npm install` that inherits
// -g. That replaces the package's new directory with a link to the clone, so the package is then
// unpacked into the clone and deleted with it. This runs just before the unpacking, and puts the
// directory back.

import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
const clone = realpathSync(".");
const isInnerInstall = process.env._PACOTE_NO_PREPARE_ !== undefined;

if (prefix && name && !isInnerInstall && basename(clone).startsWith("git-clone")) {
  const installed = join(prefix, "lib/node_modules", name);
  if (existsSync(installed) && realpathSync(installed) === clone) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
