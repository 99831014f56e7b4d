# shellcheck shell=bash
# Edges per second, beside the CPU's.
on_device() { step bench bboltz bench "${on[@]}" --format json; }
