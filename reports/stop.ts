/** Why a command was told to stop before its work was done. */
export type Stop = { is: "timeout"; seconds: number } | { is: "interrupt" } | { is: "fail-fast" };

export const STOPS = ["fail-fast", "interrupt", "timeout"] as const;

export function stopText(stop: Stop): string {
  if (stop.is === "timeout") return `time ran out after ${stop.seconds} s`;
  return stop.is === "fail-fast" ? "--fail-fast stopped the search at its first failure" : "interrupted";
}
