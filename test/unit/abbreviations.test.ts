import { expect, test } from "vitest";
import { optionTable } from "../../src/options/options.ts";
import { parseArguments } from "../../src/options/parse.ts";

/** The shortest abbreviation of each option in the releases so far, then the rest of its name. */
const RELEASED = `l.ines w.ords c.hars b.ytes m.ax-line-length f.iles0-from=x t.otal=only d.ebug h.elp v.ersion
  r.ecursive inc.lude=x ex.clude=x files-.from=x en.coding=latin1 lo.gical-lines j.son ins.pect th.reads=2 q.uiet wc.
  s.kip-binary g.itignore cs.v cj.k del.imiter=x dec.ompress quo.ting=none skip-h.eader
  gr.oup=ext skip-bl.ank co.mment=x a.rchives st.rict al.low=binary jsonl. file-.count exp.ect=1 n.ested`;

test("every option has its abbreviation recorded here", () => {
  const recorded = RELEASED.split(/\s+/).map((entry) => entry.replace(/\.|=.*/g, ""));
  expect(recorded.sort()).toEqual(
    optionTable()
      .map(({ long }) => long)
      .sort(),
  );
});

test.each(RELEASED.split(/\s+/))("--%s can still be cut anywhere after the dot", (entry) => {
  const [shortest, rest, value = ""] = entry.split(/\.|(?==)/);
  const parsed = (length) =>
    parseArguments([`--${shortest}${rest.slice(0, length)}${value}`], false);
  expect(parsed(rest.length)).not.toEqual(parseArguments([], false));
  for (let length = 0; length < rest.length; length++)
    expect(parsed(length)).toEqual(parsed(rest.length));
});
