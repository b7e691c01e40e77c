// Installs with npm as docs/install.md says, from a copy that holds only what git would.

import { readFileSync } from "node:fs";

const [, FROM_GIT] = /^npm install -g (.*git\+file.*?)\s+#/m.exec(
  readFileSync("docs/install.md", "utf8"),
);

export const INSTALL_FROM_GIT = `mkdir source; (cd "$PROJECT"; tar -c --exclude=./{dist,node_modules,.git} .) | tar -x --no-same-owner -C source
  git -C source init -q; git -C source add -A
  git -C source -c user.name=test -c user.email=test@example.invalid commit -qm copy
  (cd source; npm install -g --prefix "$OLDPWD/prefix" ${FROM_GIT})`;

export const USE = `rm -rf source; export PATH="$PWD/prefix/bin:$PATH"
  printf 'un café\\n' | count -wm; seq 7 | nlc; truncate -s 9M big; count -j2 -w big`;

export const USED = "      2       8\n7\n1 big\n";
