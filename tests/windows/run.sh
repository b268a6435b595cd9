#!/usr/bin/env bash
# `make test-windows`: installs yearclass into a Windows Python under Wine, runs the quick tests and the example there,
# and compares the example's advice and archive with Linux's.
#
# It needs Linux on x86-64, micromamba, and Debian's wine64 and gcc-mingw-w64-x86-64-win32.
# `run.sh tests [PYTEST ARGUMENTS]` and `run.sh example` do one half each.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
bin="$checkout/.venv/bin"
work=${YEARCLASS_WINDOWS:-${XDG_CACHE_HOME:-$HOME/.cache}/yearclass-windows}  # kept, to spare the next run the downloads
wine=$(command -v wine64 || echo /usr/lib/wine/wine64)

export WINEPREFIX="$work/wine" WINEDEBUG=-all
export WINEDLLOVERRIDES="ucrtbase=n,b;mscoree=;mshtml="  # NumPy needs Microsoft's own C library, which comes with Python
export LC_ALL=C.UTF-8  # how Wine names files on disk; Python still gets Windows's code page 1252
unset PYTHONPATH PYTHONDONTWRITEBYTECODE PYTHONUTF8 PYTHONIOENCODING CI

check_tools() {
    if ! type "$wine" x86_64-w64-mingw32-gcc micromamba &>/dev/null; then
        echo "This needs micromamba, and: apt-get install wine64 gcc-mingw-w64-x86-64-win32" >&2
        exit 1
    fi
}

# Under Wine, Python starts only if its standard streams are pipes.
windows_python() {
    true | "$wine" "$work/python/python.exe" "$@" 2>&1 | cat
}

make_windows() {
    [ -e "$work/ready" ] && return
    "$wine" reg add 'HKCU\Software\Wine' /v Version /d win10 /f >/dev/null
    x86_64-w64-mingw32-gcc -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" \
        "$checkout/tests/windows/bcryptprimitives.c" -ladvapi32
    # Python 3.12 calls a function that Wine 8 lacks.
    micromamba create -y -q --platform win-64 -p "$work/python" -c conda-forge python=3.11 >/dev/null
    touch "$work/ready"
}

install_for_windows() {
    "$bin/uv" pip install --quiet --python "$bin/python" --python-version 3.11 \
        --python-platform x86_64-pc-windows-msvc --target "$work/python/Lib/site-packages" "$@"
}

# Both systems run one copy of the checkout, so that an edit made meanwhile cannot come between them.
install_yearclass() {
    rm -rf "$work/checkout" "$work/wheel"
    mkdir "$work/checkout"
    tar -C "$checkout" --exclude='./.*' --exclude=./results --exclude=./logs --exclude=__pycache__ -cf - . |
        tar -C "$work/checkout" -xf -
    (cd "$work/checkout" && "$bin/python" -m hatchling build -t wheel -d "$work/wheel" >/dev/null)
    install_for_windows --require-hashes --requirement "$work/checkout/requirements.lock"
    install_for_windows --no-deps --reinstall "$work"/wheel/*.whl
}

linux_yearclass() {
    PYTHONPATH="$work/checkout/src" "$bin/python" -m yearclass "$@"
}

run_tests() {
    cd "$work/checkout"
    [ $# -gt 0 ] || mapfile -t quick < <(grep '^tests/' tests/windows/quick.txt)
    windows_python -m pytest -q -p no:benchmark "${@:-${quick[@]}}"
}

run_example() {
    local windows="Windows på sjø" linux="Linux"  # assessors' folders have spaces and accents
    rm -rf "$work/example"
    mkdir -p "$work/example/$windows" "$work/example/$linux"
    cd "$work/example"
    for project in "$windows" "$linux"; do
        cp -r "$work/checkout/config" "$work/checkout/data" "$project"
    done

    linux_yearclass run "$linux" >linux.log &
    windows_python -m yearclass run "$windows"
    wait $!
    "$bin/python" "$work/checkout/tests/windows/same_advice.py" "$windows" "$linux"

    windows_python -m yearclass archive "$windows" --output windows.zip
    linux_yearclass archive "$linux" --output linux.zip
    linux_yearclass verify windows.zip &
    windows_python -m yearclass verify linux.zip
    wait $!
}

check_tools
mkdir -p "$work"
make_windows
install_yearclass
case "${1:-all}" in
    tests) run_tests "${@:2}" ;;
    example) run_example ;;
    all) run_tests; run_example ;;
    *) echo "Usage: $0 [tests [PYTEST ARGUMENTS] | example]" >&2; exit 2 ;;
esac
echo "Passed on a Windows Python under Wine."
