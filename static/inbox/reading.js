// Sends the files, then has the server read them a few pages at a time, and shows how far it is.
const form = document.querySelector("[data-scans]");
const [button, bar, status, error] = ["button", "progress", "[role=status]", "[data-error]"].map((each) =>
  form.querySelector(each),
);

function show(text, done, all) {
  status.textContent = text;
  button.disabled = error.hidden = true;
  bar.hidden = false;
  if (all) Object.assign(bar, { max: all, value: done });
  else bar.removeAttribute("value");
}

function stop(text) {
  status.textContent = "";
  error.textContent = text;
  error.hidden = !text;
  button.disabled = false;
  bar.hidden = true;
}

function send(url, body) {
  const request = new XMLHttpRequest();
  request.open("POST", url);
  request.setRequestHeader("Accept", "application/json");
  request.responseType = "json";
  if (body.has("files")) {
    request.upload.onprogress = ({ loaded, total }) => show("Sending…", loaded, total);
    request.upload.onload = () => show("Checking the files…");
  }
  request.onerror = () => stop("The connection failed. Press the button to go on from here.");
  request.onload = () => {
    const answer = request.response;
    if (answer?.error) return stop(answer.error);
    // Any other answer, such as the log-in page, is a page of its own.
    if (!answer?.url) return form.submit();
    show(`Read ${answer.read} of ${answer.pages} pages…`, answer.read, answer.pages);
    if (answer.read === answer.pages) return location.assign(answer.url);
    body.delete("files");
    return send(answer.more, body);
  };
  request.send(body);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  show(status.textContent, bar.value, bar.hidden ? 0 : bar.max);
  send(form.action, new FormData(form));
});
addEventListener("pageshow", ({ persisted }) => persisted && stop(""));
if (form.dataset.scans === "begun") form.requestSubmit();
