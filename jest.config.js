export default {
  roots: ["test"],
  testMatch: ["**/*.test.ts?(x)"],
  extensionsToTreatAsEsm: [".ts", ".tsx"],
  transform: { "\\.tsx?$": "<rootDir>/test/harness/transform.cjs" },
  // Most tests wait for a process, so even two cores gain from two workers.
  maxWorkers: "100%",
  // This only ends a test that hangs. No test measures time.
  testTimeout: 180_000,
};
