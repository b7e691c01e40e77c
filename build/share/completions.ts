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
  const valued = table
    .filter(({ value }) => value !== "")
    .sort((a, b) => a.generation - b.generation);
  const valueCases = valued.map((spec) => {
    const offer =
      spec.value === "FILE" || spec.value === "GLOB"
        ? "-f"
        : `-W ${quoted(spec.choices().join(" "))}`;
    // An optional value must be joined to its option.
    const patterns = [`--${spec.long}=`, ...(spec.implied === "" ? forms(spec) : [])];
    return `    ${patterns.join("|")}) COMPREPLY=($(IFS=$' \\n' compgen -P "$kept" ${offer} -- "$word")); return ;;`;
  });
  return `_count() {
  local word=\${COMP_WORDS[COMP_CWORD]} option=\${COMP_WORDS[COMP_CWORD-1]} kept= name IFS=$'\\n'
  # Bash splits --option=value into three words, unless it is before version 4 or told not to.
  if [[ $word == --*=* ]]; then
    option=\${word%%=*}= word=\${word#*=}
    [[ $COMP_WORDBREAKS == *=* ]] || kept=$option
  elif [[ $word == = ]]; then
    option+== word=
  elif [[ $option == = ]]; then
    option=\${COMP_WORDS[COMP_CWORD-2]}=
  fi
  for name in ${valued.map(({ long }) => `--${long}`).join(" ")}; do
    if [[ $option == --?*= && $name == "\${option%=}"* ]]; then option=$name=; break; fi
  done
  case $option in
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
    const listed = spec.choices().length === 0 ? " " : `(${spec.choices().join(" ")})`;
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
    if (choices().length > 0) words.push("-a", quoted(choices().join(" ")));
    return `    ${words.join(" ")} -d ${quoted(help)}\n`;
  });
  return `for name in ${COMMANDS.join(" ")}\n${lines.join("")}end\n`;
}
