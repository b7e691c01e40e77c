import { expect, test } from "vitest";
import { seededRandom } from "../bench/text.ts";
import { runs, SEED } from "../support/arbitraries.ts";
import { UNPRIVILEGED } from "../support/machine.ts";
import {
  forEachBuild,
  needs,
  SAME_IN_PKG,
  shell,
  testBehaviours,
  testScripts,
} from "../support/shell.ts";

const GIT = "git -c user.name=test -c user.email=test@example.invalid";
const NAMES = "-r --gitignore --total=never -c";
const named = (operand) => `count ${NAMES} ${operand} | sed -E 's/^ *[0-9]+ //'`;

/** The long name needs two bytes to be dropped in a version 4 index, and fits in Windows' 260. */
const FORCED = `echo '*' > tree/.gitignore; touch tree/b/new tree/b/${"n".repeat(130)}; git -C tree add -f b/inner.txt b/nn* b.txt; rm tree/b/nn*`;

const CASES = [
  ...[
    "",
    "git -C tree update-index --index-version 4;",
    "git -C tree update-index --split-index;",
    "git -C tree update-index --skip-worktree b/inner.txt;",
  ].map((change) => [
    `git init -q tree; ${FORCED}; ${change} ${named("tree")}; ${named("tree/b")}`,
    "tree/b/inner.txt\ntree/b.txt\ntree/b/inner.txt\n",
  ]),
  // Replaced, added and deleted entries, the last both scattered and in a long run.
  ...["", "--index-version 4"].flatMap((version) =>
    ["sha1", "sha256"].map((hash) => [
      `git init -q --object-format=${hash} split; cd split; git config splitIndex.maxPercentChange 100
      echo '*' > .gitignore; touch {100..999} new; git add -f [1-9]*; git update-index ${version} --split-index
      git rm -q --cached {200..499} *77; echo more > 999; git add -f 999 new
      ${named(".")} > ../ours; git ls-files -co --exclude-standard | sed s,^,./, | diff - ../ours; git ls-files | grep -c .`,
      "595\n",
    ]),
  ),
  [
    `git init -q tree; ${FORCED}; git -C tree update-index --split-index; rm tree/.git/sharedindex.*
    lc -r --gitignore tree 2>&1 | sed -E 's/[0-9a-f]{40}/HASH/'`,
    "lc: tree/.git/sharedindex.HASH: No such file or directory\n0\n",
  ],
  [
    `git init -q --object-format=sha256 tree; echo '*' > tree/.gitignore; touch -t 200101010000 tree/b.txt
    git -C tree -c core.splitIndex=true add -f b.txt; git -C tree update-index --split-index
    od -An -j8 -N4 -tx1 tree/.git/index | xargs; ${named("tree")}`,
    "00 00 00 00\ntree/b.txt\n",
  ],
  [
    `git init -q --object-format=sha256 tree; ${FORCED}; ${named("tree")}`,
    "tree/b/inner.txt\ntree/b.txt\n",
  ],
  [
    `git init -q tree; ${FORCED}; truncate -s 99 tree/.git/index; lc -r --gitignore tree`,
    "0\n",
    "lc: tree/.git/index: Bad message\n",
    1,
  ],
  [
    `git init -q tree; echo A.md > tree/.gitignore; ${named("tree")}`,
    "tree/.gitignore\ntree/b/inner.txt\ntree/b.txt\n",
  ],
  [
    `echo '*.txt' > tree/.gitignore; ${named("tree")}; ${named("tree/b")}`,
    "tree/.gitignore\ntree/A.md\ntree/b/inner.txt\n",
  ],
  [
    `git init -q; printf 'tree\\n/tree/b/*\\n' > .gitignore; ${named("tree tree/b/inner.txt")}`,
    "tree/A.md\ntree/b.txt\ntree/b/inner.txt\n",
  ],
  needs("Unix", [
    `git init -q tree; echo inner.txt > tree/.git/info/exclude; touch tree/b/kept; ln -s tree/b link; ${named("link")}`,
    "link/kept\n",
  ]),
  [
    `mkdir git; echo '*' > git/ignore; git init -q tree; XDG_CONFIG_HOME=$PWD lc -r --gitignore tree`,
    "4\n",
  ],
  needs("Unix", [
    `echo '*' > all; git init -q tree; ln -s ../all tree/.gitignore; lc -r --gitignore tree; lc -r --gitignore tree/b`,
    "5\n1\n",
  ]),
  [
    `git init -q main; ${GIT} -C main commit -q --allow-empty -m first; git -C main worktree add -q ../linked
    echo x > main/.git/info/exclude; touch linked/x linked/y; ${named("linked")}`,
    "linked/y\n",
  ],
  needs("Linux", [
    `echo b/ > tree/.gitignore; strace -fo log count ${NAMES} tree > out && grep -c 'tree/b["/]' log; grep -qF tree/b.txt log`,
    "0\n",
  ]),
  needs("Linux", [
    `echo '*' > tree/.gitignore; chmod 0 tree/.gitignore; ${UNPRIVILEGED} lc --gitignore --exclude '.*' tree`,
    "3\n",
    "lc: tree/.gitignore: Permission denied\n",
    1,
  ]),
  [
    "git init -q tree; lc -r tree > out",
    "",
    "lc: tree/.git: note: git's own files were counted too; try --gitignore\n",
  ],
  [
    "git init -q tree; lc tree; lc -r --include '*.md' tree; lc -r --exclude .git tree; (lc -qr tree; count -cr tree) > out",
    "3\n2\n4\n",
  ],
];

const COMMITTED = `git init -q tree; git -C tree add .; ${GIT} -C tree commit -qm first`;

/** What to do in an inner .git, and the lines then: 2 if the outer rules reach in. */
const SPOILT = {
  "a junk HEAD": ["echo junk > HEAD", 2],
  "a HEAD outside refs": ["echo 'ref: x' > HEAD", 2],
  "a short hash": [`echo ${"a".repeat(39)} > HEAD`, 2],
  "no objects": ["rm -r objects", 2],
  "a detached HEAD": [`echo ${"aF".repeat(20)} > HEAD`, 4],
  "a HEAD with odd spacing": ["printf 'ref:\\t refs/heads/x' > HEAD", 4],
  "a HEAD that is a link": ["ln -sf refs/heads/x HEAD", 4, ["Unix"]],
};

/** A version 4 index, as gitformat-index(5) lays it out, in which each name extends the last. */
function everLongerNames(count) {
  const header = Buffer.from("DIRC\0\0\0\x04....");
  header.writeUInt32BE(count, 8);
  const entries = Array.from({ length: count }, (_, index) => {
    const entry = Buffer.alloc(65);
    entry.writeUInt16BE(Math.min(index + 1, 0xfff), 60);
    entry.write("a", 63);
    return entry;
  });
  return Buffer.concat([header, ...entries, Buffer.alloc(20)]);
}

const PIECES = [..."aaabbc", "ab", ".", "é", " ", "!", "#", "-", "[", "]"];
const WILD = [
  "*",
  "*",
  "*",
  "?",
  "??",
  "[ab]",
  "[!a]",
  "[^b-c]",
  "[c-a]",
  "[]a]",
  "[[:alpha:]]",
  "[[:no:]]",
  "[a/]",
  "\\",
  "\\ ",
  "\\!",
];

/** A tree of a few short names, so that patterns often match; and its repositories, the outermost first. */
function generatedTree(random, root, isPortable) {
  const pick = (list) => list[random(list.length)];
  const several = (most, make) => Array.from({ length: 1 + random(most) }, make);
  const safe = (name) => (isPortable || /^\.+$/.test(name) ? name.replace(/[. ]$/, "x") : name);
  const names = several(5, () => safe(several(3, () => pick(PIECES)).join(""))).concat("a", "b");
  const part = () => {
    if (random(6) === 0) return pick(["**", "**", "***"]);
    const text = random(2)
      ? pick(names)
      : several(3, () => pick(random(2) ? WILD : PIECES)).join("");
    // Before 2.52, git took these for a span if only plain text came first, against its own manual.
    return text.replace(/\*+/g, "*");
  };
  const pattern = () =>
    pick(["", "", "!"]) +
    pick(["", "", "", "/"]) +
    several(random(3) + 1, part).join("/") +
    pick(["", "", "", "/", "  "]);
  const rules = () =>
    pick(["", "\ufeff"]) + several(8, pattern).join(pick(["\n", "\r\n"])) + pick(["", "\n", "\r"]);

  const tree = { files: {}, repositories: [] };
  const fill = (path, depth) => {
    if (depth === 0 || random(12) === 0)
      tree.repositories.push({ path, isPointer: random(3) === 0, exclude: rules() });
    if (depth === 0 || random(3) === 0) tree.files[`${path}/.gitignore`] = rules();
    tree.files[`${path}/f`] = "";
    for (const name of new Set(several(5, () => pick(names)))) {
      if (depth < 3 && random(2)) fill(`${path}/${name}`, depth + 1);
      else tree.files[`${path}/${name}`] = "";
    }
  };
  fill(root, 0);
  return tree;
}

/** git lists a repository inside another as a directory; its files are what it lists itself. */
const LIST_BY_GIT = `listed() {
  git -C "$1" ls-files -zco --exclude-standard | while IFS= read -rd '' name; do
    case $name in */) listed "$1/\${name%/}" ;; *) printf '%s\\n' "$1/$name" ;; esac
  done
}`;

// Links, modes and opens go through each host's own calls.
forEachBuild((build) =>
  testScripts(
    build,
    CASES.filter((each) => each.needs !== undefined),
  ),
);

forEachBuild((build) => {
  testScripts(
    build,
    CASES.filter((each) => each.needs === undefined),
  );

  testBehaviours(build, {
    "the tests' git reads no configuration from outside": [
      "printf '[core]\\nautocrlf=true' | tee .gitconfig > system; HOME=. GIT_CONFIG_SYSTEM=system git config --list",
      "",
    ],
    "another working tree is passed over, unless it is an operand": [
      `${COMMITTED}; git -C tree worktree add -q w/one; git -C tree worktree add -q b/two
      for operand in tree tree/b tree/w/one; do lc -r --gitignore $operand; done`,
      "4\n1\n4\n",
    ],
    "a clone inside a repository is still counted": [
      `${COMMITTED}; git clone -q tree tree/copy; lc -r --gitignore tree`,
      "8\n",
    ],
    "a sparse checkout counts the files that are there": [
      `${COMMITTED}; git -C tree sparse-checkout set --sparse-index none; echo '*' > tree/.gitignore; lc -r --gitignore tree`,
      "3\n",
    ],
    "[[:space:]] leaves out VT and FF, as it does to git": needs("Unix", [
      `git init -q r; cd r; echo 'a[[:space:]]' > .git/info/exclude; for c in $'\\t' $'\\n' $'\\v' $'\\f' $'\\r' ' '; do echo > "a$c"; done
      lc -r --gitignore .; git ls-files -o --exclude-standard`,
      '2\n"a\\v"\n"a\\f"\n',
    ]),
  });

  test.each(Object.entries(SPOILT))(
    "a .git with %s is a repository only if it is to git",
    (_name, [spoil, lines, needs]) => {
      const script = `git init -q; echo '*.txt' > .gitignore; git init -q tree; (cd tree/.git; ${spoil})
      lc -r --gitignore tree; cd tree; git ls-files -zo --exclude-standard | lc --files0-from=-`;
      expect(shell(build, script, { needs }).stdout).toBe(`${lines}\n${lines}\n`);
    },
  );

  test("an index that spells out far more than its size is refused", () => {
    const script =
      "git init -q tree; cp index tree/.git; echo A.md > tree/.gitignore; lc -r --gitignore tree";
    expect(shell(build, script, { files: { index: everLongerNames(30_000) } })).toEqual({
      stdout: "3\n",
      stderr: "lc: tree/.git/index: Its names total more than 16 MiB and 16 times its size\n",
      status: 1,
    });
  });
}, SAME_IN_PKG);

forEachBuild((build) => {
  test("--gitignore leaves the files that git lists, from the root and from below it", () => {
    const random = seededRandom(SEED);
    const roots = Array.from({ length: runs(60).numRuns }, (_, index) => `t${index}`);
    const trees = roots.map((root) =>
      generatedTree(random, root, process.platform !== "linux" || build.includes("win-")),
    );
    const files = Object.assign({}, ...trees.map((tree) => tree.files));
    const setUp = trees
      .flatMap((tree) => tree.repositories)
      .map(({ path, isPointer, exclude }, index) => {
        files[`excludes/${index}`] = exclude;
        const store = isPointer ? `store${index}` : `${path}/.git`;
        const pointer = isPointer
          ? `echo 'gitdir: ${"../".repeat(path.split("/").length)}${store}' > '${path}/.git'`
          : "";
        return `cp -r blank/.git '${store}'; cp excludes/${index} '${store}/info/exclude'; ${pointer}`;
      });
    const script = `git init -q --template= blank; mkdir blank/.git/info; ${LIST_BY_GIT}
      ${setUp.join("\n")}
      roots="${roots.join(" ")}"
      below=$(for root in $roots; do listed $root; done | grep -o '^t[0-9]*/[ab]/' | uniq | sed 's,/$,,')
      for root in $roots; do git -C $root add -f --ignore-errors '*b/f' 2> /dev/null; listed $root; done > from-git
      for root in $below; do listed $root; done | cat - from-git | LC_ALL=C sort > expected
      { ${named("$roots")}; ${named("$below")}; } | LC_ALL=C sort | diff expected -; grep -c . from-git`;
    const { stdout, stderr } = shell(build, script, { files });
    expect(stdout + stderr).toMatch(/^\d+\n$/);
    const made = Object.keys(files).length - setUp.length;
    expect(Number(stdout) / made).toBeGreaterThan(0.2);
    expect(Number(stdout) / made).toBeLessThan(0.9);
  });
});
