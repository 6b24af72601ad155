// Streams the first part of a stress history, keeps its state, and resumes from that in a second stream.
// Usage: node rainflow.js HOST:PORT
import { connect, fromArray, metadata, toArray } from "./hullfatigue.js";

const client = connect("rainflow.proto", "RainflowService", process.argv[2] ?? "127.0.0.1:50051");

/** Each request gets one response, in order. The last has the totals. */
async function count(requests) {
  const stream = client.StreamRainflow(metadata({ raw: true }), { deadline: Date.now() + 60_000 });
  requests.forEach((request) => stream.write(request));
  stream.end();
  let totals;
  for await (const { piece } of stream) totals = piece;
  return totals;
}

try {
  const settings = { sn_curve: { id: "den-1990:D" }, residue: "RESIDUE_HALF_CYCLES", omit_cycles: true };
  const monday = await count([
    { piece: { ...settings, stress_mpa: toArray([-20, 10, -30]) } },
    { piece: { stress_mpa: toArray([50, -10]), include_state: true } },
  ]);
  const stored = JSON.stringify({ state: monday.state.toString("base64"), samples: monday.samples });

  const { state, samples } = JSON.parse(stored);
  const resumed = { state: Buffer.from(state, "base64"), first_sample: samples };
  const whole = await count([{ piece: { ...resumed, stress_mpa: toArray([30, -40, 40, -20]) }, last: true }]);
  for (const notice of whole.notices) console.error(`${notice.code}: ${notice.message}`);
  console.log(JSON.stringify({ cycles: fromArray(whole.cycles)[0], damage: fromArray(whole.damage)[0] }));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
