import vm from 'node:vm';

const context = vm.createContext({ job: null });
const script = new vm.Script('job()');

/** The milliseconds of CPU that `job` takes. It is stopped after `patience` ms, even inside a pattern. */
export function cpuTime(job, patience) {
  const before = process.cpuUsage();
  context.job = job;
  try {
    script.runInContext(context, { timeout: patience });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
