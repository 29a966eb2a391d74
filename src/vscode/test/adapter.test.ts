// `lambdaplus dap`, as the protocol's own test client sees it.

import assert from "node:assert/strict";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const THREAD = { threadId: 1 };
const folder = realpathSync(mkdtempSync(join(tmpdir(), "lambdaplus-")));
after(() => rmSync(folder, { recursive: true }));

function file(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const SUMS = file(
  "sums.lp",
  `fun rec sum with l =
  match l with
  | Nil -> 0
  | h :: t -> h + sum t
  end
fun adder with n = lambda x. x + n
let add5 = adder 5
sum (1 :: 2 :: 3 :: Nil)
`,
);

function session(title: string, steps: (client: DebugClient) => Promise<void>): void {
  test(title, async () => {
    const client = new DebugClient(resolve("../../target/debug/lambdaplus"), "dap", "lambdaplus");
    client.defaultTimeout = 60_000;
    await client.start();
    await steps(client).finally(() => client.stop());
  });
}

/** Gives the reason of the stop that `request` leads to. */
async function stopAfter(client: DebugClient, request: () => Promise<unknown>): Promise<string> {
  const [event] = await Promise.all([client.waitForEvent("stopped"), request()]);
  return event.body.reason;
}

async function stack(client: DebugClient): Promise<string[]> {
  const { body } = await client.stackTraceRequest(THREAD);
  return body.stackFrames.map(({ name, line }) => `${name} @${line}`);
}

async function variables(client: DebugClient, variablesReference: number): Promise<string[]> {
  const { body } = await client.variablesRequest({ variablesReference });
  return body.variables.map(({ name, value }) => `${name} = ${value}`);
}

async function locals(client: DebugClient, frameId = 1): Promise<string[]> {
  const { body } = await client.scopesRequest({ frameId });
  return variables(client, body.scopes[0]?.variablesReference ?? 0);
}

async function launch(client: DebugClient, configuration: object): Promise<void> {
  await client.initializeRequest();
  await client.launchRequest(configuration);
}

session("a breakpoint is hit, and the run goes on and back", async (client) => {
  await client.hitBreakpoint({ program: SUMS }, { path: SUMS, line: 4 });
  assert.equal(await stopAfter(client, () => client.continueRequest(THREAD)), "breakpoint");
  assert.deepEqual(await stack(client), [
    "sum (2 :: 3 :: Nil) @4",
    "sum (1 :: 2 :: 3 :: Nil) @4",
    "sum (1 :: 2 :: 3 :: Nil) @8",
  ]);
  assert.deepEqual(await locals(client), ["l = 2 :: 3 :: Nil", "h = 2", "t = 3 :: Nil"]);
  assert.equal((await client.evaluateRequest({ expression: "h + sum t", frameId: 2 })).body.result, "6");
  await stopAfter(client, () => client.stepOutRequest(THREAD));
  assert.equal((await locals(client))[0], "(result) = 5");
  await stopAfter(client, () => client.reverseContinueRequest(THREAD));
  await stopAfter(client, () => client.stepInRequest(THREAD));
  await stopAfter(client, () => client.stepBackRequest(THREAD));
  assert.equal((await locals(client))[1], "h = 3");
  await Promise.all([
    client.assertOutput("stdout", "6\n"),
    client.waitForEvent("terminated"),
    client.continueRequest(THREAD),
  ]);
});

session("next goes to the next line, and not into a call", async (client) => {
  const program = file("chain.lp", "fun f with x = x + 1 in\nlet a = f 1 in\nlet b = f a in\na + b");
  await launch(client, { program, stopOnEntry: true });
  assert.equal(await stopAfter(client, () => client.configurationDoneRequest()), "entry");
  await stopAfter(client, () => client.nextRequest(THREAD));
  await stopAfter(client, () => client.nextRequest(THREAD));
  assert.deepEqual(await locals(client), ["a = 2", "b = 3"]);
});

session("a function breakpoint has a condition, and values open", async (client) => {
  await launch(client, { program: SUMS, expression: "let f = add5 in sum (f 1 :: 7 :: Nil)" });
  const breakpoints = [
    { name: "sum", condition: "sum l = 7" },
    { name: "summ" },
    { name: "sum", condition: "1 +" },
  ];
  const { body } = await client.setFunctionBreakpointsRequest({ breakpoints });
  assert.deepEqual(
    body.breakpoints.map((one) => one.verified),
    [true, false, false],
  );
  assert.equal(await stopAfter(client, () => client.configurationDoneRequest()), "function breakpoint");
  const partsOf = async (expression: string, frameId: number) =>
    variables(client, (await client.evaluateRequest({ expression, frameId })).body.variablesReference);
  assert.deepEqual(await partsOf("l", 2), ["[0] = 6", "[1] = 7"]);
  assert.deepEqual(await partsOf("f", 3), ["n = 5"]);
  await assert.rejects(client.evaluateRequest({ expression: "nobody" }), /Unbound/);
});

session("the first phrase that fails is run, and stops at its error", async (client) => {
  const program = file("stuck.lp", "fun f with x = x + 1\n1 + true // expect: error\nf true\n;; f 1");
  await launch(client, { program });
  assert.equal(await stopAfter(client, () => client.configurationDoneRequest()), "exception");
  assert.deepEqual(await stack(client), ["f true @1", "f true @3"]);
  const [exited] = await Promise.all([client.waitForEvent("exited"), client.continueRequest(THREAD)]);
  assert.equal(exited.body.exitCode, 1);
});

session("an endless run answers threads, breakpoints, pause and disconnect", async (client) => {
  const program = file("spin.lp", "fun rec spin with n =\n  spin (n + 1)");
  await launch(client, { program, expression: "spin 0" });
  await client.configurationDoneRequest();
  assert.equal((await client.threadsRequest()).body.threads.length, 1);
  assert.equal(await stopAfter(client, () => client.pauseRequest(THREAD)), "pause");
  assert.ok(Number((await client.evaluateRequest({ expression: "n" })).body.result) > 100);
  await client.continueRequest(THREAD);
  const source = { path: program };
  const setting = () => client.setBreakpointsRequest({ source, breakpoints: [{ line: 2 }] });
  assert.equal(await stopAfter(client, setting), "breakpoint");
  await client.setBreakpointsRequest({ source, breakpoints: [] });
  await client.continueRequest(THREAD);
});

session("what is wrong gets an error, and the adapter goes on", async (client) => {
  await client.initializeRequest();
  await assert.rejects(client.launchRequest({}), /program/);
  await assert.rejects(client.launch({ program: join(folder, "missing.lp") }), /missing\.lp/);
  await assert.rejects(client.launch({ program: file("broken.lp", "1 +") }), /broken\.lp:1/);
  await assert.rejects(client.launch({ program: file("empty.lp", "let x = 1") }), /no expression/);
  await assert.rejects(client.stackTraceRequest(THREAD), /No program/);
  await assert.rejects(client.customRequest("fly"), /not supported/);
  await client.launch({ program: SUMS });
  await client.setBreakpointsRequest({ source: { path: SUMS }, breakpoints: [{ line: 4, condition: "h" }] });
  const [message] = await Promise.all([
    client.assertOutput("stderr", "The condition of this breakpoint gave an error"),
    stopAfter(client, () => client.configurationDoneRequest()),
  ]);
  assert.match(message.body.output, /boolean/);
  await assert.rejects(client.variablesRequest({ variablesReference: 99 }), /no variables/);
});
