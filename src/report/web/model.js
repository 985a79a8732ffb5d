// Reads the data that model.c packs into the page.

const KINDS = [
  ["point", 3], ["line", 6], ["ray", 6], ["segment", 6], ["triangle", 9],
  ["circle", 7], ["disk", 7], ["arc", 11], ["bezier", 12], ["arc3", 9], ["cylinder", 7],
];

class Unpacker {
  constructor(base64) {
    const text = atob(base64);
    this.bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) this.bytes[i] = text.charCodeAt(i);
    this.data = new DataView(this.bytes.buffer);
    this.decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    this.at = 0;
  }

  unsigned() {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * weight;
      if (!(byte & 128)) return value;
    }
  }

  signed() {
    const value = this.unsigned();
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  double() {
    this.at += 8;
    return this.data.getFloat64(this.at - 8);
  }

  doubles(count) {
    return Array.from({ length: count }, () => this.double());
  }

  text() {
    const length = this.unsigned();
    this.at += length;
    return this.decoder.decode(this.bytes.subarray(this.at - length, this.at));
  }

  list(read) {
    return Array.from({ length: this.unsigned() }, () => read(this));
  }
}

function readRow(input) {
  return {
    kind: input.text(), // inside, clash or near, even if it is excused
    gap: input.double(),
    required: input.double(),
    depth: input.double(),
    points: [input.doubles(3), input.doubles(3)],
    parts: [input.unsigned(), input.unsigned()],
    shapes: [input.unsigned(), input.unsigned()],
  };
}

function readAcceptance(input) {
  return {
    names: [input.text(), input.text()],
    point: input.doubles(3),
    gap: input.double(),
    depth: input.double(),
    comment: input.text(),
    status: input.text(),
  };
}

// A patch's vertices are counted in steps from its origin.
function readFaces(input, count) {
  const step = input.double();
  const index = new Uint16Array(3 * count);
  const parts = new Uint32Array(3 * count);
  const steps = new Float32Array(9 * count);
  let known = 0, part = 0, x = 0, y = 0, z = 0;
  for (let i = 0; i < index.length; i++) {
    const back = input.unsigned();
    index[i] = known - back;
    if (back) continue;
    parts[known] = part += input.signed();
    steps[3 * known] = x += input.signed();
    steps[3 * known + 1] = y += input.signed();
    steps[3 * known + 2] = z += input.signed();
    known++;
  }
  return { step, index, parts: parts.slice(0, known), steps: steps.slice(0, 3 * known) };
}

function readShapes(input, count) {
  const readShape = () => {
    const id = input.unsigned(), part = input.unsigned(), [kind, columns] = KINDS[input.unsigned()];
    const ends = input.unsigned(), flat = [Boolean(ends & 1), Boolean(ends & 2)];
    return { id, part, kind, flat, tube: input.double(), values: input.doubles(columns) };
  };
  return { shapes: Array.from({ length: count }, readShape) };
}

function readPatches(input, readItems) {
  const patches = [];
  for (let count; (count = input.unsigned()); ) {
    patches.push({ origin: input.doubles(3), ...readItems(input, count) });
  }
  return patches;
}

function readModel(base64) {
  const input = new Unpacker(base64);
  return {
    low: input.doubles(3),
    high: input.doubles(3),
    names: input.list(() => input.text()),
    rows: input.list(readRow),
    acceptances: input.list(readAcceptance),
    facePatches: readPatches(input, readFaces),
    shapePatches: readPatches(input, readShapes),
  };
}
