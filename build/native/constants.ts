// scriptc sets every constant of every module as the program starts. This works out the numbers among them
// beforehand, and makes them constants of the C.

const INITIALISER = /^static void sc_f__x25_init_\d+\(void\) \{.*?^\}/gms;
const TEMPORARY = /^ {2}double (sc_t\d+) = (.*);/;
/** Only a `const` is named in capitals. */
const CONSTANT = /^ {2}(sc_g_m\d+_[A-Z][A-Z\d_]*) = (sc_t\d+);/;

const OPERATIONS: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
};

/** NaN if it is not known. */
function evaluate(expression: string, known: Map<string, number>): number {
  const numberFor = (term = ""): number => known.get(term) ?? Number(term);
  const [, left, operator = "", right] = /^(\w+) (\S) (\w+)$/.exec(expression) ?? [];
  return OPERATIONS[operator]?.(numberFor(left), numberFor(right)) ?? numberFor(expression);
}

export function withFoldedConstants(program: string): string {
  const constants = new Map<string, number>();
  const folded = program.replace(INITIALISER, (body) => {
    const known = new Map(constants);
    const isKept = (line: string): boolean => {
      const [, temporary, expression = ""] = TEMPORARY.exec(line) ?? [];
      if (temporary !== undefined) known.set(temporary, evaluate(expression, known));
      const [, name, source = ""] = CONSTANT.exec(line) ?? [];
      const value = known.get(source) ?? Number.NaN;
      if (name === undefined || !Number.isFinite(value)) return true;
      known.set(name, value);
      constants.set(name, value);
      return false;
    };
    return body.split("\n").filter(isKept).join("\n");
  });
  return folded.replace(/^static double (sc_g_\w+);/gm, (declaration, name: string) =>
    constants.has(name) ? `static const double ${name} = ${constants.get(name)};` : declaration,
  );
}
