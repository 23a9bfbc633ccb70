import { deserialize } from "node:v8";
import { parentPort } from "node:worker_threads";
import { type Batch, type Job, workThrough } from "./job.js";

parentPort?.on("message", async ({ file, inputs, next }: Batch) => {
  const { job } = (await import(new URL(file, import.meta.url).href)) as { job: Job<unknown, unknown> };
  // The copy keeps typed arrays in the input from being views of memory that other threads can see.
  const inputAt = (index: number): unknown => deserialize(Buffer.from(inputs[index]));
  for await (const finished of workThrough(job, next, inputs.length, inputAt)) parentPort?.postMessage(finished);
});
