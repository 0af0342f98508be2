// The device's position, followed while a sheet that wants it is open. GPS needs no signal.

// A position from Wi-Fi, a cell tower or a phone set to "approximate" can be miles off.
const WORST_METRES = 100;
const OLDEST_MILLISECONDS = 5 * 60 * 1000;

export const isPrecise = (fix) => fix.accuracy <= WORST_METRES;

export function followPosition(report = () => {}) {
  const follower = { fix: null, at: 0, stop() {} };
  // Where the device is now, if that is known.
  follower.place = () => {
    const { fix, at } = follower;
    const isGood = fix && isPrecise(fix) && Date.now() - at < OLDEST_MILLISECONDS;
    return isGood ? { latitude: fix.latitude, longitude: fix.longitude } : {};
  };
  if (!navigator.geolocation) {
    report(null, "This device gives no position.");
    return follower;
  }
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => report(Object.assign(follower, { fix: coords, at: Date.now() }).fix),
    (error) => {
      if (follower.fix) return;
      report(
        null,
        error.code === error.PERMISSION_DENIED ? "Location is turned off for this site." : "No GPS fix yet.",
      );
    },
    { enableHighAccuracy: true, maximumAge: 0 },
  );
  follower.stop = () => navigator.geolocation.clearWatch(watch);
  return follower;
}
