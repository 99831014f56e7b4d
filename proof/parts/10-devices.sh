# shellcheck shell=bash
# What the machine has.
once() {
    step machine bash -c 'uname -srm; grep -m 1 "model name" /proc/cpuinfo; nproc'
    if command -v nvidia-smi >/dev/null; then step nvidia-smi nvidia-smi; fi
    step devices bboltz devices --format json
}
