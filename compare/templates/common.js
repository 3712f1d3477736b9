// What all parts of the page share. A "choice" is one point: {front, index}.

const OBJECTIVES = ["delay", "span", "taxi"];
const INK = "#111827";
const AXIS = { gridcolor: "#e8eaee", zeroline: false, automargin: true, exponentformat: "none" };

const byId = (id) => document.getElementById(id);
const grouped = (value) => value.toLocaleString("en", { maximumFractionDigits: 9 });
const valuesOf = ({ front, index }) => front.values.map((column) => column[index]);
// Math.min(...values) would overflow the stack on a large front.
const least = (values) => values.reduce((a, b) => Math.min(a, b));
const most = (values) => values.reduce((a, b) => Math.max(a, b));

function element(tag, text = "", properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}

// Plotly reads tags in its labels, and placeholders in its hover templates.
function plain(text) {
  return text.replace(/[&<>%$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

// HH:MM:SS as in schedules.csv, where hours run on past 24.
function clock(seconds) {
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  return (seconds < 0 ? "-" : "") + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

function draw(target, traces, layout, buttons = ["zoom2d", "pan2d", "resetScale2d"]) {
  const font = { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK };
  const shared = { font, showlegend: false, hovermode: "closest", hoverlabel: { font: { family: font.family } } };
  const config = { responsive: true, displaylogo: false, modeBarButtons: [[...buttons, "toImage"]] };
  return Plotly.react(target, traces, { ...shared, ...layout }, config);
}

// Runs `work` once the target is about to be seen, so that the page opens sooner.
function whenVisible(target, work) {
  const observer = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) {
      observer.disconnect();
      work();
    }
  }, { rootMargin: "200px" });
  observer.observe(target);
}

async function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
