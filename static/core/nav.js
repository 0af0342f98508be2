import "./installed.js";

// On a phone a row of links slides sideways: keep the current page in view.
for (const link of document.querySelectorAll(':is(header nav, .tabs) > [aria-current="page"]')) {
  const row = link.parentElement;
  const center = () => (row.scrollLeft = link.offsetLeft - (row.clientWidth - link.offsetWidth) / 2);
  new ResizeObserver(center).observe(row);
}
