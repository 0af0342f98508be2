// Tells the server that this is the installed iPhone app, where a file would open with no way back.
if (navigator.standalone) document.cookie = "installed=1; path=/; max-age=31536000; samesite=lax";
