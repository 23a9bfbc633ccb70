import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { type OutgoingHttpHeaders, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { readTree, tapersmith } from "../support/command.js";
import { addPageToBundle, startUi } from "../support/designer.js";
import { folderWithProject, ON_THE_BOARD } from "./projects.js";

interface Asking {
  query?: Record<string, string>;
  headers?: OutgoingHttpHeaders;
  /** Makes it a POST. */
  body?: string;
}

/** Always to the socket of the server that the test started, whatever the headers claim. */
async function ask(server: URL, route: string, { query, headers, body }: Asking = {}) {
  const search = new URLSearchParams({ token: server.searchParams.get("token") ?? "", ...query });
  const options = { host: server.hostname, port: server.port, path: `${route}?${search}`, headers, agent: false };
  const sent = request({ ...options, method: body === undefined ? "GET" : "POST" }).end(body);
  // A server that has refused a body may hang up while the rest is still being sent.
  const [response] = await once(
    sent.on("error", () => {}),
    "response",
  );
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

async function serve(others: Record<string, string> = {}) {
  const folder = folderWithProject(others);
  return { folder, project: join(folder, "my-board"), server: await startUi(["--project", "my-board"], folder) };
}

test("ui serves the page on loopback, with a new token each time, and no project unless it is given one", async () => {
  const [server, other] = await Promise.all([startUi(), startUi()]);
  expect(server.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
  expect(other.search).not.toBe(server.search);
  const page = await ask(server, "/");
  expect(page.text === readFileSync(addPageToBundle(), "utf8")).toBe(true);
  expect(page.headers).toMatchObject({
    "cache-control": "no-store",
    "content-security-policy": "frame-ancestors 'none'",
  });
  expect((await ask(server, "/api/project")).text).toBe("null");
  expect((await ask(server, "/api/add", { body: ON_THE_BOARD })).status).toBe(404);
  expect((await ask(server, "/api/file", { query: { path: "package.json" } })).status).toBe(404);

  const clash = tapersmith(["ui", "--no-open", "--until-input-ends", "--port", server.port], { input: "" });
  expect(clash).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^--port: .*another program has it/),
  });
});

test("ui adds a part exactly as build --project does, and passes on a design's problems", async () => {
  const { project, server } = await serve();
  expect(JSON.parse((await ask(server, "/api/project")).text)).toEqual({
    name: "my-board",
    board: "my-board.kicad_pcb",
    files: ["my-board.kicad_pcb", "my-board.kicad_pro"],
    parts: [],
  });
  const refused = await ask(server, "/api/add", { body: ON_THE_BOARD.replace("msl:60", "msl:600") });
  expect([refused.status, JSON.parse(refused.text).problems[0].field]).toEqual([400, "to.impedance"]);

  expect((await ask(server, "/api/add", { body: ON_THE_BOARD, headers: { origin: server.origin } })).status).toBe(200);
  const byCommand = join(folderWithProject(), "my-board");
  tapersmith(["build", "-", "--project", ".", "-o", "../out"], { cwd: byCommand, input: ON_THE_BOARD });
  expect(readTree(project)).toHaveProperty(["tapersmith.pretty/feed.kicad_mod"]);
  expect(readTree(project)).toEqual(readTree(byCommand));
  expect(JSON.parse((await ask(server, "/api/project")).text).parts).toContain("feed");
});

describe("ui refuses, and changes nothing for,", () => {
  test("a wrong token, host or origin, on every route", async () => {
    const { folder, server } = await serve();
    const before = readTree(folder);
    const token = server.searchParams.get("token") ?? "";
    const strangers: Asking[] = [
      ...["", token.slice(1), `${token}0`, `${token.slice(0, -1)}x`, "é".repeat(48)].map((it) => ({
        query: { token: it },
      })),
      ...[`other.test:${server.port}`, "127.0.0.1", `${server.host}.other.test`].map((host) => ({ headers: { host } })),
      ...["http://other.test", "null", "http://127.0.0.1", `https://${server.host}`].map((origin) => ({
        headers: { origin },
      })),
    ];
    for (const { query, headers } of strangers) {
      for (const route of ["/", "/api/project", "/api/file", "/api/add"]) {
        const body = route === "/api/add" ? ON_THE_BOARD : undefined;
        const answer = await ask(server, route, { query: { path: "my-board.kicad_pcb", ...query }, headers, body });
        expect(answer.status, `${route} ${JSON.stringify({ query, headers })}`).toBe(403);
        expect(answer.text).not.toContain(token);
      }
    }
    expect(readTree(folder)).toEqual(before);
  });

  test("a path out of the project, by dots, from the root or through a link", async () => {
    const { folder, project, server } = await serve({
      "my-board-2/b.kicad_pcb": "private",
      "my-board/notes.txt": "private",
    });
    symlinkSync(join(folder, "my-board-2"), join(project, "linked"));
    symlinkSync(join(folder, "my-board-2", "b.kicad_pcb"), join(project, "link.kicad_pcb"));
    const before = readTree(folder);
    const outside = [
      "../my-board-2/b.kicad_pcb",
      join(folder, "my-board-2/b.kicad_pcb"),
      "linked/b.kicad_pcb",
      "link.kicad_pcb",
    ];
    for (const path of outside) {
      const design = ON_THE_BOARD.replace("my-board.kicad_pcb", JSON.stringify(path));
      for (const answer of [
        await ask(server, "/api/file", { query: { path } }),
        await ask(server, "/api/add", { body: design }),
      ]) {
        expect(answer, path).toMatchObject({ status: 400, text: expect.stringContaining("leads out of the project") });
      }
    }
    expect((await ask(server, "/api/file", { query: { path: "notes.txt" } })).status).toBe(400);
    expect((await ask(server, "/api/add", { body: ON_THE_BOARD.replace("feed", "../../feed") })).status).toBe(400);
    expect((await ask(server, "/api/project")).text).not.toContain("link");
    expect(readTree(folder)).toEqual(before);
  });

  test("a library that is a link to a folder elsewhere", async () => {
    const { folder, project, server } = await serve();
    mkdirSync(join(folder, "shared.pretty"));
    symlinkSync(join(folder, "shared.pretty"), join(project, "tapersmith.pretty"));
    const before = readTree(folder);
    const answer = await ask(server, "/api/add", { body: ON_THE_BOARD });
    expect(answer).toMatchObject({ status: 400, text: expect.stringContaining("leads out of the project") });
    expect(readTree(folder)).toEqual(before);
  });

  test("an oversize body, announced or in chunks, and goes on serving", async () => {
    const { folder, server } = await serve();
    const before = readTree(folder);
    const body = `${ON_THE_BOARD}#${"x".repeat(250_000)}`;
    for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
      const answer = await ask(server, "/api/add", { body, headers });
      expect(answer).toMatchObject({ status: 413, text: expect.stringContaining("size limit of 250 kB") });
    }
    expect((await ask(server, "/api/project")).status).toBe(200);
    expect(readTree(folder)).toEqual(before);
  });
});
