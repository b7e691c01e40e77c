import { readFileSync } from "node:fs";
import { createLinter } from "actionlint";
import { expect, test } from "vitest";

const PATH = ".github/workflows/ci.yml";
const WORKFLOW = readFileSync(PATH, "utf8");

/** In the list of actions/runner-images, and newer than the linter. */
const NEWER_RUNNERS = /^label "(macos-15-intel|windows-11-arm)" is unknown/;

/** The first version of each whose action.yml says node24. Runners no longer have Node 20. */
const OLDEST = { checkout: 5, "setup-node": 5, "upload-artifact": 6, "download-artifact": 7 };

async function complaints(workflow) {
  const found = (await createLinter())(workflow, PATH);
  return found.map(({ message }) => message).filter((message) => !NEWER_RUNNERS.test(message));
}

test("the workflow passes actionlint", async () => {
  expect(await complaints(WORKFLOW)).toEqual([]);
});

test("actionlint finds a misspelt job or matrix key", async () => {
  const misspelt = WORKFLOW.replace("needs: try", "needs: tri").replace(
    "matrix.files",
    "matrix.file",
  );
  expect(await complaints(misspelt)).toHaveLength(2);
});

test("every action runs on a Node that the runners have", () => {
  const uses = Array.from(WORKFLOW.matchAll(/uses: (?:actions\/)?(\S+)@v?(\S+)/g));
  expect(uses.length).toBeGreaterThan(0);
  expect(
    uses.filter(([, name, version]) => !(Number(version) >= OLDEST[name])).map(([use]) => use),
  ).toEqual([]);
});

test("the Macs run install.sh before anything is published", () => {
  const [, job] = /^ {2}try:$(.*)^ {2}publish:$/ms.exec(WORKFLOW);
  expect(job).toMatch(/if: runner.os == 'macOS'\n(.*\n){2,6} +sh install.sh /);
});
