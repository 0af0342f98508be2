// A plot's center, from the device's GPS or typed from a handheld unit. Longitude is in degrees west.
import { readDegrees, readPair, whyDoubtful } from "../coordinates.js";
import { field, form, Mistake, sheet } from "../dialogs.js";
import { h } from "../dom.js";
import { followPosition, isPrecise } from "../gps.js";

const FEET_A_METRE = 3.28;

export const centreInWords = ({ latitude, longitude }) =>
  latitude ? `${Number(latitude).toFixed(5)}° N, ${Number(longitude).toFixed(5)}° W` : "No coordinates yet";

const HEMISPHERES = { latitude: ["N", 90, "31.57853 or 31 34.712"], longitude: ["W", 180, "84.15575 or 84 09.345"] };

function typedCentre(typed) {
  const pair = readPair(typed.latitude) ?? readPair(typed.longitude);
  const centre = {};
  for (const [name, [hemisphere, most, example]] of Object.entries(HEMISPHERES)) {
    centre[name] = pair?.[name] ?? readDegrees(typed[name], hemisphere);
    if (centre[name] ? centre[name] > most : typed[name].trim())
      throw new Mistake(`Enter degrees ${hemisphere}, up to ${most}, like ${example}.`, name);
  }
  if (!centre.latitude !== !centre.longitude)
    throw new Mistake("Give both coordinates, or neither.", centre.latitude ? "longitude" : "latitude");
  return centre;
}

export async function askCentre(claim, title, plot, save, extra) {
  let questioned;
  function checked(centre) {
    const [doubt, before] = [whyDoubtful(claim.county, centre), questioned];
    if (!doubt) return centre;
    // To a hundredth of a degree, since GPS keeps refining the rest.
    questioned = [centre.latitude, centre.longitude].map((degrees) => Number(degrees).toFixed(2)).join();
    if (questioned !== before) throw new Mistake(`${doubt} Correct it, or tap Save again to keep it.`, "latitude");
    return { ...centre, far_confirmed: true };
  }
  // GPS fills the fields until the adjuster is in one or has typed, and never replaces a center that was already saved.
  let typedIn = Boolean(plot.latitude);
  const input = (name) =>
    h("input", { name, value: plot[name], inputmode: "decimal", oninput: () => (typedIn = true) });
  const [latitude, longitude] = [input("latitude"), input("longitude")];
  const report = h("p.notice", { role: "status" }, "Stand at the plot’s center. Waiting for GPS…");
  const gps = followPosition((fix, trouble) => {
    if (!fix) return void (report.textContent = `${trouble} Type the coordinates, or add them later.`);
    const here = { latitude: fix.latitude.toFixed(6), longitude: ((360 - fix.longitude) % 360).toFixed(6) };
    report.textContent = `GPS: ${centreInWords(here)}, within ${Math.ceil(fix.accuracy * FEET_A_METRE)} feet.`;
    if (!isPrecise(fix)) report.append(" That is too rough to use: wait, or type the coordinates.");
    else if (!typedIn && ![latitude, longitude].includes(document.activeElement))
      [latitude.value, longitude.value] = [here.latitude, here.longitude];
  });
  await sheet(title, (done) => [
    report,
    form(
      [field("16. Plot latitude °N", latitude), field("17. Plot longitude °W", longitude)],
      "Save",
      async (typed) => done(await save(checked(typedCentre(typed)))),
    ),
    extra?.(done),
  ]);
  gps.stop();
}
