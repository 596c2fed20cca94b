# What .ci/run, .ci/windows and .ci/arm share. They source it, and are then in the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
# A test that lacks its compiler or interpreter then fails, where it would skip.
export CI=true LC_ALL=C.UTF-8 PIP_DISABLE_PIP_VERSION_CHECK=1

# NAGLIKE_CI_KEEP names a folder in which to keep what was downloaded and built, for the next run.
if [[ ${NAGLIKE_CI_KEEP:-} ]]; then
    scratch=$(realpath -m "$NAGLIKE_CI_KEEP/$(basename "$0")")
    mkdir -p "$scratch"
else
    scratch=$(mktemp -d)
fi
end_processes() { :; }
trap 'end_processes; [[ ${NAGLIKE_CI_KEEP:-} ]] || rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

fail() {
    echo "$0: $1" >&2
    exit 1
}

# The scripts may run side by side, and apt and micromamba may not.
in_turn() { flock "${TMPDIR:-/tmp}/naglike-ci-$UID.lock" "$@"; }

# Debian's packages. It needs root only if one is missing.
need_packages() {
    local name missing=()
    for name; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] ||
            missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    in_turn apt-get update -qq
    DEBIAN_FRONTEND=noninteractive in_turn apt-get install -qq --no-install-recommends "${missing[@]}"
}

need_python() {
    python3 -c 'import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' \
        2>/dev/null || need_packages python3-venv python3-dev
}

# conda_packages FOLDER PLATFORM PACKAGE...
conda_packages() {
    [[ ! -d $1/conda-meta ]] || return 0
    command -v micromamba >/dev/null ||
        fail "micromamba is needed, to get ${*:3} for $2 from conda-forge. Put it on the PATH"
    in_turn micromamba create -q -y -p "$1" --platform "$2" --override-channels -c conda-forge "${@:3}"
}

# The builder's own Python, as $tools/python.
tools=$scratch/tools/bin
make_tools() {
    need_python
    [[ -e $tools/python ]] || python3 -m venv "$scratch/tools"
    python3 -c 'import tomllib
print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"], sep="\n")' |
        xargs "$tools/pip" install -q --no-compile build
}

# foreign_pip "PLATFORM..." COMMAND ARGUMENT...: for Python 3.11 on another kind of machine.
foreign_pip() {
    local platform options=()
    for platform in $1; do options+=(--platform "$platform"); done
    "$tools/pip" "$2" -q "${options[@]}" --python-version 3.11 --only-binary=:all: "${@:3}"
}

# cross_build PLATFORM PIP_PLATFORMS PYTHON_HEADERS COMPILER [LINKER_OPTION...]
# Sets $wheel, which is in wheelhouse/, and $suite, a folder with the tests but not the source.
cross_build() {
    local target=$scratch/target-numpy source=$scratch/source
    [[ -d $target ]] || foreign_pip "$2" install --no-compile --target "$target" "numpy>=2"
    suite=$scratch/suite
    rm -rf "$suite" "$source"/{naglike,dist} && mkdir -p "$source" "$suite"
    git ls-files -z | xargs -0 cp -p --parents -t "$suite"
    cp -a "$suite/." "$source" && rm -r "$suite/naglike"
    # The target's headers come first, and so hide the builder's. An isolated build would be given
    # the target's NumPy, which cannot run here.
    NAGLIKE_ABI3=1 _PYTHON_HOST_PLATFORM=$1 CC=$4 LDSHARED="$4 -shared -s ${*:5}" LDFLAGS="" \
        CFLAGS="-DNDEBUG -fwrapv -I$3 -I$target/numpy/_core/include" \
        "$tools/python" -m build --no-isolation --wheel "$source" >"$scratch/build.txt" 2>&1 ||
        fail "the build failed: $(grep -v "^copying\|^building\|^$4" "$scratch/build.txt")"
    wheel=$checkout/wheelhouse/$(basename "$source"/dist/*.whl)
    install -D -m 644 "$source"/dist/*.whl "$wheel"
    "$tools/python" .ci/check_wheel.py "$wheel"
}

# run_tests PYTHON ARGUMENT...: pytest, which must pass, and not by skipping everything.
run_tests() {
    local if_stuck=(-o faulthandler_timeout=300 -o faulthandler_exit_on_timeout=true)
    "$1" -m pytest -q -rfEs -p no:cacheprovider "${if_stuck[@]}" "${@:2}" | tee "$scratch/tests.txt"
    tail -n 1 "$scratch/tests.txt" | grep -Eq '\b[1-9][0-9]* passed' || fail "no test ran"
}
