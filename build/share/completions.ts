// Shell completions, from the option table.

import { type OptionSpec, optionTable } from "../../src/options/options.ts";

const COMMANDS = ["count", "lc", "nlc"];

function forms({ short, long }: OptionSpec): string[] {
  return short === "" ? [`--${long}`] : [`-${short}`, `--${long}`];
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function bashCompletion(): string {
  const table = optionTable();
  const valueCases = table
    .filter(({ value, implied }) => value !== "" && implied === "")
    .map((spec) => {
      const offer = spec.value === "FILE" ? "-f" : `-W ${quoted(spec.choices.join(" "))}`;
      return `    ${forms(spec).join("|")}) COMPREPLY=($(IFS=$' \\n' compgen ${offer} -- "$word")); return ;;`;
    });
  return `_count() {
  local word=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} IFS=$'\\n'
  # Bash splits --option=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  case $previous in
${valueCases.join("\n")}
  esac
  if [[ $word == -* ]]; then
    COMPREPLY=($(IFS=' ' compgen -W ${quoted(table.flatMap(forms).join(" "))} -- "$word"))
  else
    COMPREPLY=($(compgen -f -- "$word"))
  fi
}
complete -o filenames -F _count ${COMMANDS.join(" ")}
`;
}

export function zshCompletion(): string {
  const specs = optionTable().flatMap((spec) => {
    const listed = spec.choices.length === 0 ? " " : `(${spec.choices.join(" ")})`;
    const value =
      spec.value === "" ? "" : `:${spec.value}:${spec.value === "FILE" ? "_files" : listed}`;
    const equals = spec.implied === "" ? "=" : "=-";
    return forms(spec).map((form) => {
      const joiner = spec.value === "" ? "" : form.startsWith("--") ? equals : "+";
      return quoted(`*${form}${joiner}[${spec.help.replace(/[[\]:]/g, "\\$&")}]${value}`);
    });
  });
  return `#compdef ${COMMANDS.join(" ")}\n_arguments -s -S \\\n  ${[...specs, "'*:file:_files'"].join(" \\\n  ")}\n`;
}

/** fish has a builtin called `count`, so there this program is `command count`, `lc` or `nlc`. */
export function fishCompletion(): string {
  const lines = optionTable().map(({ short, long, value, implied, choices, help }) => {
    const words = ["complete -c $name", ...(short === "" ? [] : ["-s", short]), "-l", long];
    if (value !== "" && implied === "") words.push(value === "FILE" ? "-r" : "-x");
    if (choices.length > 0) words.push("-a", quoted(choices.join(" ")));
    return `    ${words.join(" ")} -d ${quoted(help)}\n`;
  });
  return `for name in ${COMMANDS.join(" ")}\n${lines.join("")}end\n`;
}
