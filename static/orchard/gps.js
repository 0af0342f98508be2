// The device's position, followed while a sheet that wants it is open. GPS needs no signal.
export function followPosition(report = () => {}) {
  const follower = { fix: null, stop() {} };
  if (!navigator.geolocation) {
    report(null, "This device gives no position.");
    return follower;
  }
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => report((follower.fix = coords)),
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
