// What the other scripts share, and the choice of combination.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const unpacked = new WeakMap();

/** The data that render.pack left on an element. */
function unpack(element) {
  if (!unpacked.has(element)) {
    const text = atob(element.dataset.packed);
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
    unpacked.set(element, new Response(stream).json());
  }
  return unpacked.get(element);
}

function make(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

document.documentElement.classList.add("scripted");

document.getElementById("combination")?.addEventListener("change", ({ target }) => {
  for (const part of all("[data-combination]")) part.hidden = part.dataset.combination !== target.value;
});

for (const keys of all(".keys")) {
  const update = () => {
    for (const box of all("input", keys)) {
      const drawn = all(`.chart .${box.value}`, keys.parentElement);
      for (const part of [box.closest("li"), ...drawn]) part.classList.toggle("off", !box.checked);
    }
  };
  keys.addEventListener("change", update);
  update();
}
