"use strict";

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).text()).split("\0");
}

async function start() {
  const part = id => document.getElementById(id);
  const reel = JSON.parse(part("reel").textContent);
  const drawings = await unpack(reel.drawings);
  const stage = part("picture").querySelector("svg").lastElementChild;
  const last = reel.cues.length - 1;
  let at = reel.first;
  let timer = null;

  function show(frame, playing) {
    clearTimeout(timer);
    at = Math.min(Math.max(frame, 0), last);
    const cue = reel.cues[at];
    timer = playing && at < last ? setTimeout(() => show(at + 1, true), cue.hold) : null;
    stage.innerHTML = drawings[at];
    const text = timer && cue.told || cue.text;
    if (part("text").textContent !== text) { // or a screen reader would say it again
      part("text").textContent = text;
    }
    part("place").textContent = cue.place;
    part("slider").value = at;
    part("slider").setAttribute("aria-valuetext", cue.place);
    part("play").textContent = timer ? "Pause" : at === last ? "Replay" : "Play";
    part("back").disabled = at === 0;
    part("next").disabled = at === last;
  }

  const back = () => show(at - 1, false);
  const next = () => show(at + 1, false);
  const toggle = () => show(at === last ? 0 : at, !timer);
  const keys = new Map([
    [" ", toggle],
    ["ArrowLeft", back], ["PageUp", back], // a presenter's remote sends the page keys
    ["ArrowRight", next], ["PageDown", next],
    ["Home", () => show(0, false)],
    ["End", () => show(last, false)],
  ]);
  if (document.documentElement.classList.contains("lettered")) { // as a lesson's own text says
    keys.set("Enter", next).set("Backspace", back);
    for (const choice of "123456789") { // the next page has the answer
      keys.set(choice, next);
    }
  }

  for (const [id, act] of [["back", back], ["play", toggle], ["next", next]]) {
    part(id).addEventListener("click", event => {
      if (event.detail > 0) { // after a click, the keys stay the page's
        part(id).blur();
      }
      act();
    });
  }
  part("slider").addEventListener("input", () => show(Number(part("slider").value), false));
  document.addEventListener("keydown", event => {
    const pressesButton = event.target.tagName === "BUTTON" && [" ", "Enter"].includes(event.key);
    if (keys.has(event.key) && !pressesButton && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      keys.get(event.key)();
    }
  });

  part("play").disabled = false;
  part("slider").disabled = false;
  part("stuck").hidden = true;
  show(at, false);
}

start();
