// Accepts places with a comment, and saves them as the CSV that `--accept` reads.

const ACCEPT_COLUMNS = ["part_a", "part_b", "gap", "ax", "ay", "az", "depth", "comment", "status"];

// A spreadsheet would run some text as a formula. The apostrophe is its mark for plain text.
const csvText = (text) =>
  `"${/^ *[=+\-@\t\r\n]/.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;

function csvOf(acceptances) {
  const lines = acceptances.map(({ names, gap, point, depth, comment, status }) => [
    ...names.map(csvText), gap, ...point, isFinite(depth) ? depth : "",
    ...[comment, status].map(csvText),
  ]);
  // The byte-order mark tells a spreadsheet that this is UTF-8.
  return `\ufeff${[ACCEPT_COLUMNS, ...lines].map((cells) => `${cells.join(",")}\r\n`).join("")}`;
}

class Review {
  // The rows that this run was given are kept as they are, even those that matched no place.
  constructor(model, table) {
    Object.assign(this, { table, partNames: model.names, unsaved: false });
    this.accepted = new Set(model.acceptances);
    const byPair = new Map(), key = (names) => JSON.stringify([...names].sort());
    for (const earlier of model.acceptances) {
      byPair.set(key(earlier.names), [...(byPair.get(key(earlier.names)) ?? []), earlier]);
    }
    for (const row of model.rows.filter(({ status }) => status === "accepted")) {
      const away = ({ point }) => Math.hypot(...point.map((x, k) => x - row.points[0][k]));
      row.acceptance = byPair.get(key(this.namesOf(row)))?.sort((a, b) => away(a) - away(b))[0];
      this.mark(row);
    }

    table.addEventListener("choose", () => this.show());
    $("#accept").addEventListener("change", () => this.edit($("#accept").checked));
    $("#comment").addEventListener("input", () => this.edit(true));
    $("#save").addEventListener("click", () => this.save());
    addEventListener("beforeunload", (event) => this.unsaved && event.preventDefault());
    $("#review").hidden = !model.rows.some((row) => this.canAccept(row));
    this.show();
  }

  namesOf(row) {
    return row.parts.map((part) => this.partNames[part]);
  }

  canAccept(row) {
    return row?.list === "violations" || row?.status === "accepted";
  }

  mark({ element, acceptance }) {
    if (this.accepted.has(acceptance)) element.dataset.comment = acceptance.comment;
    else delete element.dataset.comment;
  }

  edit(accepted) {
    const row = this.table.chosen, { gap, depth, kind: status } = row;
    row.acceptance ??= { names: this.namesOf(row), point: row.points[0], gap, depth, status };
    row.acceptance.comment = $("#comment").value;
    if (accepted) this.accepted.add(row.acceptance);
    else this.accepted.delete(row.acceptance);
    this.unsaved = true;
    this.mark(row);
    this.show();
  }

  show() {
    const row = this.table.chosen, comment = row?.acceptance?.comment ?? "";
    $("#accept").disabled = $("#comment").disabled = !this.canAccept(row);
    $("#accept").checked = this.accepted.has(row?.acceptance);
    if ($("#comment").value !== comment) $("#comment").value = comment;
    $("#save").disabled = !this.accepted.size && !this.unsaved;
    $("#save span").textContent = `${this.accepted.size} accepted`;
  }

  save() {
    const href = URL.createObjectURL(new Blob([csvOf([...this.accepted])], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: "accepted.csv" }).click();
    this.unsaved = false;
  }
}
