// What any Node.js caller needs around the contract. Copy it into your project, with proto/.
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

/** A client of one service, such as connect("spectral.proto", "SpectralService", "127.0.0.1:50051"). */
export function connect(file, service, address, credentials = grpc.credentials.createInsecure()) {
  const contract = protoLoader.loadSync(`hullfatigue/v1/${file}`, {
    includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
    keepCase: true, // the names of the proto files, the case files and the error messages
    arrays: true,
    enums: String,
    longs: Number,
  });
  for (const method of Object.values(contract[`hullfatigue.v1.${service}`])) {
    const serialize = method.requestSerialize;
    method.requestSerialize = (request) => {
      check(contract, method.requestType.type, request, "request");
      return serialize(request);
    };
  }
  const Service = grpc.loadPackageDefinition(contract).hullfatigue.v1[service];
  // A proxy from the environment would see a plaintext token.
  return new Service(address, credentials, { "grpc.max_receive_message_length": -1, "grpc.enable_http_proxy": 0 });
}

// proto-loader silently drops a key or an enum name that it does not know, and turns null into 0. The server would then
// calculate with a default, and could not tell.
function check(contract, type, message, path) {
  for (const [key, value] of Object.entries(message)) {
    const field = type.field.find(({ name }) => name === key);
    if (!field) throw new TypeError(`${path}.${key} is unknown; use one of ${type.field.map(({ name }) => name)}`);
    if (value === undefined) continue;
    const nested = contract[`hullfatigue.v1.${field.typeName}`]?.type;
    for (const item of field.label === "LABEL_REPEATED" ? value : [value]) {
      if (!fits(field, nested, item)) throw new TypeError(`${path}.${key} takes no ${JSON.stringify(item)?.slice(0, 40)}`);
      if (field.type === "TYPE_MESSAGE") check(contract, nested, item, `${path}.${key}`);
    }
  }
}

function fits(field, nested, item) {
  if (field.type === "TYPE_MESSAGE") return item?.constructor === Object;
  if (field.type === "TYPE_ENUM") return nested.value.some(({ name }) => name === item);
  if (field.type === "TYPE_BYTES") return item instanceof Uint8Array;
  return typeof item === ({ TYPE_STRING: "string", TYPE_BOOL: "boolean" }[field.type] ?? "number");
}

/** The metadata of a call: the token of HULLFATIGUE_TOKEN, and with `raw` a wish for results as bytes. */
export function metadata({ raw = false } = {}) {
  const entries = new grpc.Metadata();
  if (process.env.HULLFATIGUE_TOKEN) entries.set("authorization", `Bearer ${process.env.HULLFATIGUE_TOKEN}`);
  if (raw) entries.set("hullfatigue-arrays", "raw");
  return entries;
}

/** An Array message of little-endian bytes, which for bulk is faster than `values`. */
export function toArray(numbers, shape = [numbers.length]) {
  if (!numbers.every((number) => typeof number === "number")) throw new TypeError("an array takes only numbers");
  return { raw: Buffer.from(Float64Array.from(numbers).buffer), shape };
}

/** The elements of an Array message, in row-major order, however it was sent. True is 1. */
export function fromArray({ values, raw, element_type }) {
  if (!raw?.length) return Float64Array.from(values);
  const { buffer } = Uint8Array.from(raw); // a copy, since the bytes may not be aligned
  if (element_type === "ELEMENT_TYPE_INT64") return Float64Array.from(new BigInt64Array(buffer), Number);
  const Elements = { ELEMENT_TYPE_FLOAT32: Float32Array, ELEMENT_TYPE_BOOL: Uint8Array }[element_type] ?? Float64Array;
  return Float64Array.from(new Elements(buffer));
}
