# shellcheck shell=bash
# The largest kernel with empty caches, ours and the drivers', and then again. The steps' seconds are the figures.
on_device() {
    export BBOLTZ_CACHE=$PWD/kernels CUDA_CACHE_PATH=$PWD/cuda POCL_CACHE_DIR=$PWD/pocl
    local line=(bboltz validate "${on[@]}" --case "$(sized mixture toy)" --format json)
    step 'first load' "${line[@]}" && step 'second load' "${line[@]}"
}
