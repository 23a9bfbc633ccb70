/** A fenced block of a Markdown page. */
export interface Block {
  language: string;
  /** From `title=NAME` after the language: the file that the block stands for. */
  title?: string;
  /** From `fragment` after the language: some keys of a file, not the whole. */
  isFragment: boolean;
  text: string;
  line: number;
}

export interface CommandLine {
  words: string[];
  /** From a closing `# exits N`. */
  status: number;
}

export function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(/^( *)```(.*)\n([\s\S]*?)^\1```$/gm)].map(({ 1: indent, 2: info, 3: body, index }) => ({
    language: info.split(" ")[0],
    title: /\btitle="?([^\s"]+)/.exec(info)?.[1],
    isFragment: /\bfragment\b/.test(info),
    text: body.replace(new RegExp(`^${indent}`, "gm"), ""),
    line: markdown.slice(0, index).split("\n").length,
  }));
}

/** The commands of a script, split into words. What only some shells understand is refused. */
export function commandsOf(script: string): CommandLine[] {
  return script
    .replace(/\\\n/g, " ")
    .split("\n")
    .flatMap((line) => {
      const tokens = line.match(/#.*|(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
      const comment = tokens.at(-1)?.startsWith("#") ? tokens.pop() : "";
      const unquoted = tokens.join(" ").replace(/"[^"]*"|'[^']*'/g, "");
      if (/[|&;<>$`]/.test(unquoted)) throw new Error(`This needs a POSIX shell: ${line}`);
      const words = tokens.map((token) => token.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
      return words.length === 0 ? [] : [{ words, status: Number(/^# exits (\d)/.exec(comment ?? "")?.[1] ?? 0) }];
    });
}
