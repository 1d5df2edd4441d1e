/** The most memory that this process has held, in kibibytes. */
export function peakKibibytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  // There, maxRSS would count the parent's memory from before the exec.
  const status = process.getBuiltinModule('node:fs').readFileSync('/proc/self/status', 'latin1');
  return Number(/VmHWM:\s*(\d+)/.exec(status)[1]);
}
