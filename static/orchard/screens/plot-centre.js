// A plot's center, from the device's GPS or typed from a handheld unit. Longitude is in degrees west.
import { field, form, Mistake, sheet, typedNumber } from "../dialogs.js";
import { h } from "../dom.js";
import { followPosition } from "../gps.js";

const FEET_A_METRE = 3.28;

export const centreInWords = ({ latitude, longitude }) =>
  latitude ? `${Number(latitude).toFixed(5)}° N, ${Number(longitude).toFixed(5)}° W` : "No coordinates yet";

function typedCentre(typed) {
  const degrees = (name, most) =>
    typedNumber(typed[name].replace(/^\s*-/, name === "longitude" ? "" : "-"), name, {
      least: 0,
      most,
      places: 6,
      required: false,
    })?.toFixed(6) ?? null;
  const centre = { latitude: degrees("latitude", 90), longitude: degrees("longitude", 180) };
  if (!centre.latitude !== !centre.longitude)
    throw new Mistake("Give both coordinates, or neither.", centre.latitude ? "longitude" : "latitude");
  return centre;
}

export async function askCentre(title, plot, save, extra) {
  // GPS fills the fields until the adjuster types, and never replaces a center that was already saved.
  let typedIn = Boolean(plot.latitude);
  const input = (name) =>
    h("input", { name, value: plot[name], inputmode: "decimal", oninput: () => (typedIn = true) });
  const [latitude, longitude] = [input("latitude"), input("longitude")];
  const report = h("p.notice", { role: "status" }, "Stand at the plot’s center. Waiting for GPS…");
  const gps = followPosition((fix, trouble) => {
    if (!fix) return void (report.textContent = `${trouble} Type the coordinates, or add them later.`);
    const here = { latitude: fix.latitude.toFixed(6), longitude: ((360 - fix.longitude) % 360).toFixed(6) };
    report.textContent = `GPS: ${centreInWords(here)}, within ${Math.ceil(fix.accuracy * FEET_A_METRE)} feet.`;
    if (!typedIn) [latitude.value, longitude.value] = [here.latitude, here.longitude];
  });
  await sheet(title, (done) => [
    report,
    form(
      [field("16. Plot latitude °N", latitude), field("17. Plot longitude °W", longitude)],
      "Save",
      async (typed) => done(await save(typedCentre(typed))),
    ),
    extra?.(done),
  ]);
  gps.stop();
}
