import { gpuTest } from "../_gpu.ts";
import { CHECKS } from "./_all_capture_checks.ts";

for (const [name, check] of Object.entries(CHECKS)) gpuTest(name, check);
