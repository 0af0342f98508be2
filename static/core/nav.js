// On a phone a row of links slides sideways: start it with the current page in view.
for (const link of document.querySelectorAll(':is(header nav, .tabs) > [aria-current="page"]')) {
  const row = link.parentElement;
  row.scrollLeft = link.offsetLeft - (row.clientWidth - link.offsetWidth) / 2;
}
