export interface Example {
  readonly name: string;
  readonly title: string;
  readonly design: string;
}

/** A template's first line is its title. Its other comments explain keys, which the form does better in less room. */
export function examplesOf(templates: Readonly<Record<string, string>>): Example[] {
  return Object.entries(templates).map(([name, text]) => {
    const lines = text.split("\n").map((line) => line.replace(/(^|\s+)#.*/, ""));
    const title = text.split("\n")[0].replace(/^#\s*/, "");
    return { name, title, design: `${lines.filter((line) => line.trim() !== "").join("\n")}\n` };
  });
}
