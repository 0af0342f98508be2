# Sourced by the other scripts, from the top of the checkout. Keep it fit for macOS's bash 3.2.

# Pango, HarfBuzz and DejaVu Sans Condensed print the forms; Noto prints names in other scripts.
DEBIAN_TO_RUN="libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core fonts-dejavu-extra"
DEBIAN_TO_RUN="$DEBIAN_TO_RUN fontconfig fonts-noto-core fonts-noto-cjk"
# The tests start a PostgreSQL of their own: only its programs are needed, not its service.
DEBIAN_TO_TEST="postgresql"
BREW_TO_RUN="pango font-dejavu"
BREW_TO_TEST="postgresql@17"

# Without bytecode, each of the many processes that the tests start would compile everything again.
unset PYTHONDONTWRITEBYTECODE

stop() {
    printf '%s\n' "$@" >&2
    exit 1
}

find_python() {
    local name
    # The system's own comes first: it is an optimized build, and about a quarter faster than one from pyenv.
    for name in $(command -v apt-get >/dev/null && echo /usr/bin/python3) python3 python3.14 python3.13 python3.12 python3.11; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            PYTHON=$name
            return
        fi
    done
    stop "Pecan Claims needs Python 3.11 or later, and none was found."
}

install_with_apt() {
    local package missing="" sudo=""
    "$PYTHON" -c 'import ensurepip' 2>/dev/null || missing=" python3-venv"
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    if [ "$(id -u)" != 0 ]; then
        sudo -n true 2>/dev/null || stop "Some system packages are missing. Run this, then try again:" "" \
            "    sudo sh -c 'apt-get update && apt-get install -y --no-install-recommends$missing'"
        sudo="sudo -n"
    fi
    echo "Installing$missing"
    # One unreachable source need not stop the install; if it matters, the next line fails.
    $sudo apt-get update -qq || true
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

install_with_brew() {
    local package
    command -v brew >/dev/null ||
        stop "Install Homebrew (https://brew.sh), then try again. It will be used to install: $*"
    for package in "$@"; do
        brew list "$package" >/dev/null 2>&1 || brew install "$package"
    done
    # Python does not look among Homebrew's libraries by itself.
    export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:${DYLD_FALLBACK_LIBRARY_PATH:-/usr/local/lib:/usr/lib}"
}

install_with_pip() {
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --require-hashes -r "$1"
}

# Ten times as fast as pip, for a lock that has uv. It does not read pip's settings, so it may fail behind a mirror.
install_with_uv() {
    awk '/^[a-z]/ { wanted = /^uv==/ } wanted' "$1" >.venv/uv.txt
    [ -s .venv/uv.txt ] && install_with_pip .venv/uv.txt &&
        .venv/bin/uv pip install --quiet --python .venv --require-hashes -r "$1"
}

# Installs a lock file into .venv, unless this very file is installed already.
install_python_packages() {
    local lock="requirements/$1.txt" stamp=".venv/installed-$1.txt"
    if ! .venv/bin/python -c 'import pip' 2>/dev/null; then
        "$PYTHON" -m venv --clear .venv
    fi
    if ! cmp -s "$lock" "$stamp"; then
        echo "Installing the Python packages of $lock"
        install_with_uv "$lock" || install_with_pip "$lock"
        cp "$lock" "$stamp"
    fi
}

# Ubuntu, which has Debian's other packages, has Chromium only as a snap.
apt_has_chromium() {
    grep -qsx ID=debian /etc/os-release
}

# Playwright's own, on a system that has none. The libraries it needs are asked for once, since that takes sudo.
install_chromium() {
    if [ -n "${CHROMIUM:-}" ] || command -v chromium-headless-shell chromium chromium-browser >/dev/null; then
        return
    fi
    if command -v apt-get >/dev/null && [ ! -e .venv/installed-chromium-libraries ]; then
        .venv/bin/python -m playwright install-deps chromium
        touch .venv/installed-chromium-libraries
    fi
    .venv/bin/python -m playwright install chromium
}

# `set_up run` or `set_up test`
set_up() {
    local debian=$DEBIAN_TO_RUN brew=$BREW_TO_RUN
    if [ "$1" = test ]; then
        debian="$debian $DEBIAN_TO_TEST" brew="$brew $BREW_TO_TEST"
        if apt_has_chromium; then
            debian="$debian chromium-headless-shell"
        fi
    fi
    find_python
    if [ "$(uname)" = Darwin ]; then
        install_with_brew $brew
    elif command -v apt-get >/dev/null; then
        install_with_apt $debian
    else
        echo "This is neither Debian nor macOS. Install your system's equivalents of: $debian" >&2
    fi
    install_python_packages "$1"
    if [ "$1" = test ]; then
        install_chromium
    fi
}
