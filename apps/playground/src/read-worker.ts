import type { ReadOptions } from "@hoffman/formats";
import { readFile } from "./read-file.ts";

self.onmessage = ({ data }: MessageEvent<[File, ReadOptions]>) =>
  readFile(...data).then(
    (result) => postMessage(result),
    (error) => postMessage(new Error(error.message)),
  );
