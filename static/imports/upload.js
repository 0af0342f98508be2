// Sends the file with a progress bar, and keeps it chosen when the answer is a list of problems.
const form = document.querySelector("#upload");
const problems = document.querySelector("#problems");
const status = document.querySelector("#upload-status");
const bar = form.querySelector("progress");
const button = form.querySelector("button");

function show(text, { busy = true, fraction } = {}) {
  status.textContent = text;
  button.disabled = busy;
  bar.hidden = !busy;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
}

function answer(request) {
  const found = request.response?.querySelector("#problems");
  show("", { busy: false });
  if (request.status === 200 && request.responseURL !== location.href.split("#")[0]) {
    location.assign(request.responseURL);
  } else if (found?.children.length) {
    problems.replaceChildren(...found.children);
    problems.focus();
  } else {
    form.submit(); // Any other answer is a page of its own.
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const request = new XMLHttpRequest();
  request.open("POST", form.action);
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => show("Sending the file…", { fraction: loaded / (total || 1) });
  request.upload.onload = () => show("Reading and checking the rows…");
  request.onload = () => answer(request);
  request.onerror = () => {
    // A browser refuses to send a file that was saved again after it was chosen.
    form.elements.file.value = "";
    show("The file was not sent. Check the connection and the file’s size, and choose it again.", { busy: false });
  };
  problems.replaceChildren();
  show("Sending the file…");
  request.send(new FormData(form));
});
