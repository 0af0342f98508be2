// The page that stands for a file in the installed iPhone app.
const share = document.querySelector("#share");
const showProblem = () => (document.querySelector("#problem").hidden = false);

document.querySelector("#back").addEventListener("click", (event) => {
  if (history.length < 2) return;
  event.preventDefault();
  history.back();
});

// Fetched ahead, because sharing is allowed only straight after a tap.
const response = await fetch(location.href).catch(() => null);
if (response?.ok && navigator.share) {
  const blob = await response.blob();
  const files = [new File([blob], document.querySelector("h1").textContent, { type: blob.type })];
  share.addEventListener("click", () =>
    navigator.share({ files }).catch((error) => error.name === "AbortError" || showProblem()),
  );
  share.disabled = false;
} else {
  showProblem();
}
