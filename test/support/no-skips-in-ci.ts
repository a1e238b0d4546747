/** A vitest reporter. On a developer's machine a missing program skips its tests; in CI that fails the run. */
export default class NoSkipsInCi {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    if (!process.env.CI || skipped.length === 0) return;
    console.error(
      `Skips count as failures in CI:\n${skipped.map((test) => `  ${test.fullName}`).join('\n')}`,
    );
    process.exitCode = 1;
  }
}
