// Spectral fatigue of two details, with nothing from hullfatigue but proto/.
// Usage: node spectral.js HOST:PORT [SN_CURVE]
import { promisify } from "node:util";
import { connect, fromArray, metadata, toArray } from "./hullfatigue.js";

const [address, snCurve = "dnv-cn30.7:I"] = process.argv.slice(2);
if (!address) {
  console.error("Usage: node spectral.js HOST:PORT [SN_CURVE]");
  process.exit(2);
}

// Made-up RAOs, [detail, heading, frequency]: a hump at 0.6 rad/s that is lowest in beam seas.
const peaks = { "deck-longitudinal": 12, "hatch-corner": 40 };
const headings = Array.from({ length: 13 }, (_, index) => 15 * index);
const frequencies = Array.from({ length: 37 }, (_, index) => 0.2 + 0.05 * index);
const amplitudes = Object.values(peaks).flatMap((peak) =>
  headings.flatMap((heading) =>
    frequencies.map((w) => peak * (0.4 + Math.abs(heading - 90) / 150) * Math.exp(-(((w - 0.6) / 0.25) ** 2))),
  ),
);

const request = {
  design_life_years: 25,
  scatter: { id: "iacs-rec34-rev1" },
  sn_curve: { id: snCurve },
  conditions: [
    {
      fraction: 0.85,
      speed_knots: 15,
      rao: [
        {
          detail_names: Object.keys(peaks),
          headings_deg: { values: headings },
          frequencies_rad_s: { values: frequencies },
          amplitudes_mpa_per_m: toArray(amplitudes, [Object.keys(peaks).length, headings.length, frequencies.length]),
        },
      ],
    },
  ],
};

const client = connect("spectral.proto", "SpectralService", address);
try {
  const response = await promisify(client.Spectral.bind(client))(request, metadata(), { deadline: Date.now() + 60_000 });
  for (const notice of response.notices) console.error(`${notice.code}: ${notice.message}`);
  const [damage, lifeYears, passes] = [response.damage, response.life_years, response.passes].map(fromArray);
  console.log("name,damage,life_years,passes");
  response.detail_names.forEach((name, index) => {
    console.log([name, damage[index], lifeYears[index], passes[index] === 1].join(","));
  });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  client.close();
}
