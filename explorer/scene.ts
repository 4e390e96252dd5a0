/**
 * What an address comes to: two columns, each with a walk and its place in it. A typed case is taken by both engines from
 * its start. Of a file, the left column has the run, and the right engine takes each step from the state before it.
 */
import { type CaseText, readCase, type TypedCase } from "../model/notation/cases.js";
import { type Address, AT_FAULT } from "../reports/explorer-address.js";
import type { ShownState } from "../reports/states/shown-run.js";
import type { Driver } from "../runner/drivers/driver.js";
import { runsIn } from "../runner/explored/files.js";
import { type FileRun, typedWalk, Walk } from "../runner/explored/walk.js";
import { InputError, reasonOf } from "../support/errors.js";
import { driverNamed, engineWith, POLICY, titleOfEngine } from "./engines.js";

export const SIDES = ["left", "right"] as const;

export type Side = (typeof SIDES)[number];

export interface Column {
  title: string;
  /** One of `ENGINES`, unless the answers were recorded from another. */
  engine: string | undefined;
  walk: Walk;
  /** The state that is shown. It is past the last one if the walk has ended earlier. */
  index: number;
}

export interface Scene {
  columns: Record<Side, Column>;
  /** The number of the state that is shown, of the last one, and of the first with a fault. */
  at: number;
  last: number;
  firstFault: number | undefined;
  /** One of these two is given: the case that was typed, or the runs of the file and which is shown. */
  typed?: TypedCase;
  file?: { runs: FileRun[]; run: FileRun };
}

/** The lines of a field that are neither blank nor a comment. */
export function itemsIn(field: string): string[] {
  return field.split("\n").filter((line) => !/^\s*(--.*)?$/.test(line));
}

export function caseTextOf({ graph, stores, steps }: Address): CaseText {
  return { graph, stores: itemsIn(stores), steps: itemsIn(steps) };
}

/** `text` is that of the address's file. An `InputError` says what is wrong with that, or with the typed case. */
export function sceneAt(address: Address, text?: string): Promise<Scene> {
  return address.file ? fileScene(address, text) : typedScene(address);
}

/** Remembers one result, for as long as it is asked for with the same key. Moving through a run then costs nothing. */
function latest<T>(): (key: readonly unknown[], make: () => T) => T {
  let known: { key: readonly unknown[]; value: T } | undefined;
  return (key, make) => {
    if (!known?.key.every((part, i) => part === key[i])) known = { key, value: make() };
    return known.value;
  };
}

const latestRuns = latest<FileRun[]>();
const latestWalk = { left: latest<Promise<Walk>>(), right: latest<Promise<Walk>>() };

/** An engine that cannot be made, such as a policy with a mistake, leaves the other column standing. */
async function walkOn(side: Side, address: Address, walk: (driver: Driver) => Promise<Walk>): Promise<Walk> {
  try {
    return await walk(driverNamed(address[side], address));
  } catch (error) {
    return emptyWalk(reasonOf(error));
  }
}

function emptyWalk(reason: string): Walk {
  const walk = new Walk();
  walk.remarks.push(reason);
  return walk;
}

function keyOfEngine(side: Side, address: Address): string {
  return address[side] === POLICY ? `${POLICY} ${address.policy}` : address[side];
}

async function typedScene(address: Address): Promise<Scene> {
  if (address.graph.trim() === "") throw new InputError("type a graph, such as h (A ? B), or pick an example");
  const text = caseTextOf(address);
  const typed = readCase(text);
  const walkOf = (side: Side): Promise<Walk> =>
    latestWalk[side]([JSON.stringify(text), keyOfEngine(side, address)], () =>
      walkOn(side, address, (driver) => typedWalk(typed, driver)),
    );
  const walks = { left: await walkOf("left"), right: await walkOf("right") };
  const place = placeIn(Object.values(walks), address);
  const columnOf = (side: Side): Column => ({
    title: titleOfEngine(address[side]),
    engine: address[side],
    walk: walks[side],
    index: place.at,
  });
  return { columns: { left: columnOf("left"), right: columnOf("right") }, ...place, typed };
}

async function fileScene(address: Address, text?: string): Promise<Scene> {
  const { file } = address;
  if (text === undefined) throw new InputError(`${file}: this file is too long to be held in a link, so open it again`);
  const runs = latestRuns([file, text], () => runsIn({ file, text }));
  const run = runs[address.run] ?? runs[0];
  const walk = await (run.recorder === undefined
    ? latestWalk.left([run, keyOfEngine("left", address)], () => walkOn("left", address, run.walk))
    : latestWalk.left([run], run.walk));
  const place = placeIn([walk], address);
  const title = run.recorder === undefined ? titleOfEngine(address.left) : `${run.recorder} (recorded)`;
  const engine = run.recorder === undefined ? address.left : engineWith(run.engineFlags);
  const left = { title, engine, walk, index: place.at };
  return { columns: { left, right: await columnBeside(left, address) }, ...place, file: { runs, run } };
}

/** The right engine takes just the step that led to the left one's state. At the start it is given that state. */
async function columnBeside(left: Column, address: Address): Promise<Column> {
  const heading = { title: titleOfEngine(address.right), engine: address.right };
  const step = stateOf(left)?.outcome?.step;
  const states = presentStates(left);
  const isCorrectStart = left.index === 0 && states.length > 0 && !isFaulty(left);
  if (!step && !isCorrectStart)
    return { ...heading, walk: emptyWalk("there is no rewrite or bubbling step to compare here"), index: 0 };
  const typed = { start: states[0], steps: step ? [{ ...step, site: `[${step.at}]` }] : [] };
  const walk = await walkOn("right", address, (driver) => typedWalk(typed, driver));
  // The two have the same graphs, so a node has one name in both.
  for (const [i, state] of walk.states.entries()) state.names = states[i].names;
  return { ...heading, walk, index: typed.steps.length };
}

function placeIn(walks: readonly Walk[], { at }: Address): Pick<Scene, "at" | "last" | "firstFault"> {
  const lastOf = ({ states }: Walk): number => states.length - 1;
  const faults = walks.filter(({ fault }) => fault !== undefined).map(lastOf);
  const last = Math.max(0, ...walks.map(lastOf));
  const firstFault = faults.length > 0 ? Math.min(...faults) : undefined;
  return { at: at === AT_FAULT ? (firstFault ?? 0) : Math.min(at, last), last, firstFault };
}

export function stateOf({ walk, index }: Column): ShownState | undefined {
  return walk.states[index];
}

/** The state that is shown, after the one before it if a step led from there. */
export function presentStates({ walk: { states }, index }: Column): readonly ShownState[] {
  return states.slice(states[index]?.outcome ? index - 1 : index, index + 1);
}

export function isFaulty({ walk, index }: Column): boolean {
  return walk.fault !== undefined && index === walk.states.length - 1;
}
