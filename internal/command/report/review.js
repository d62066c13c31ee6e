// This script runs the review bar. storedDecisions holds the review file as the last run read it.
// What the analyst changes is a draft. The browser keeps it until a run has read another decision on that pass.

const bar = document.querySelector("#review");
const note = bar.querySelector("input");
// The list of doubtful passes has a bar too, but no pass of its own.
const passID = bar.dataset.pass;
const storageKey = "passby-review " + document.currentScript.src;
const stored = new Map(storedDecisions.map(row => [row.TransitID, {outcome: row.Outcome, note: row.Note ?? ""}]));
const undecided = {outcome: "", note: ""};

// drafts maps a transit ID to {outcome, note, base, time}. base is the stored decision that the draft replaces.
const drafts = new Map();
let storageWorks = true;

function summary(decision) {
  return decision.outcome + " " + decision.note;
}

function storedSummary(id) {
  return summary(stored.get(id) ?? undecided);
}

function decisionOf(id) {
  return drafts.get(id) ?? stored.get(id) ?? undecided;
}

// mergeDrafts takes in the drafts of another page, where they are newer.
function mergeDrafts(json) {
  for (const [id, draft] of JSON.parse(json ?? "[]")) {
    const isNewer = draft.time > (drafts.get(id)?.time ?? 0);
    if (isNewer && draft.base === storedSummary(id)) {
      drafts.set(id, draft);
    }
  }
}

// syncDrafts merges the drafts with those in the browser's storage, which other tabs write to as well.
function syncDrafts() {
  try {
    mergeDrafts(localStorage.getItem(storageKey));
    localStorage.setItem(storageKey, JSON.stringify([...drafts]));
  } catch {
    storageWorks = false;
  }
  show();
}

function change(fields) {
  drafts.set(passID, {...decisionOf(passID), ...fields, base: storedSummary(passID), time: Date.now()});
  syncDrafts();
}

function show() {
  const changes = [...drafts.values()].filter(draft => summary(draft) !== draft.base).length;
  let status = changes === 1 ? "1 change" : changes + " changes";
  status += " since the last run.";
  if (!storageWorks) {
    status += " This browser keeps them only while you step from pass to pass.";
  }
  bar.querySelector("output").textContent = status;
  if (!passID) {
    return;
  }
  const decision = decisionOf(passID);
  for (const button of bar.querySelectorAll("[data-outcome]")) {
    button.ariaPressed = String(button.dataset.outcome === decision.outcome);
  }
  if (document.activeElement !== note) {
    note.value = decision.note;
  }
}

// cell puts an apostrophe before anything that a spreadsheet would run as a formula. A run takes it off again.
// Where the comma is the decimal mark, a spreadsheet begins a new cell after any semicolon.
function cell(text) {
  const guarded = text.replace(/(^|;)(['\p{Z}\p{Cf}"]*[-+=@－＋＝＠])/gu, "$1'$2");
  return /[",;]/.test(guarded) ? '"' + guarded.replaceAll('"', '""') + '"' : guarded;
}

function download() {
  syncDrafts();
  const lines = ["transit_id,decision,note"];
  for (const id of [...new Set([...stored.keys(), ...drafts.keys()])].sort()) {
    const decision = decisionOf(id);
    if (decision.outcome || decision.note) {
      lines.push([id, decision.outcome, decision.note].map(cell).join(","));
    }
  }
  const byteOrderMark = "\ufeff"; // without it, Excel does not read UTF-8
  const file = new Blob([byteOrderMark + lines.join("\r\n") + "\r\n"], {type: "text/csv"});
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = "decisions.csv";
  link.click();
}

function playOrPause() {
  const audio = document.querySelector("audio");
  if (audio?.paused) {
    audio.play().catch(() => {}); // it is refused if the analyst pauses at once
  } else {
    audio?.pause();
  }
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) {
    return;
  }
  if (event.target === note) {
    if (event.key === "Enter" || event.key === "Escape") {
      note.blur();
    }
    return;
  }
  const key = event.key.toLowerCase();
  const control = [...bar.querySelectorAll("[data-key]")].find(element => element.dataset.key === key);
  if (control) {
    event.preventDefault();
    control.click();
  }
}

// Some browsers give each file a storage of its own, so the steps also carry the drafts in the address.
const draftsMark = "#drafts=";
for (const link of bar.querySelectorAll("a")) {
  link.addEventListener("click", () => link.hash = draftsMark + encodeURIComponent(JSON.stringify([...drafts])));
}
for (const button of bar.querySelectorAll("[data-outcome]")) {
  const outcome = button.dataset.outcome;
  button.addEventListener("click", () => change(outcome ? {outcome} : undecided));
}
note?.addEventListener("input", () => change({note: note.value.replace(/[\s\x85]+/g, " ").trim()}));
bar.querySelector("[data-key=d]").addEventListener("click", download);
bar.querySelector("[data-key=p]")?.addEventListener("click", playOrPause);
addEventListener("keydown", onKey);
addEventListener("pageshow", syncDrafts);
addEventListener("focus", syncDrafts);

bar.hidden = false;
if (location.hash.startsWith(draftsMark)) {
  const carried = location.hash.slice(draftsMark.length);
  history.replaceState(null, "", location.pathname);
  mergeDrafts(decodeURIComponent(carried));
}
