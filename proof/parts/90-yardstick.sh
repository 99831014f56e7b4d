# shellcheck shell=bash
# The rates to set `bench` beside, on its two cases: plain CUDA on NVIDIA's first card, and scalar C++ on one core.
once() {
    local nvcc
    nvcc=$(PATH=$PATH:/usr/local/cuda/bin command -v nvcc)
    local cpu=(--estimator paper --backend cpu --format json)
    step 'bboltz bkw' bboltz bkw --velocity 3,0,0 --time 2 -n "$(sized 1e7 2e5)" "${cpu[@]}"
    step 'bboltz trap' bboltz trap --position 0,0,0 --time 6.2832 -n "$(sized 1e6 2e4)" "${cpu[@]}"

    # race PROGRAM BKW_TREES TRAP_TREES
    race() {
        step "$1 bkw" "./$1" bkw 3 2 "$(sized "$2" 2e5)" && agree "$1 bkw" 'bboltz bkw' 5
        step "$1 trap" "./$1" trap 0 6.2832 "$(sized "$3" 2e4)" && agree "$1 trap" 'bboltz trap' 5
    }
    if [[ -z $nvcc ]]; then
        skip 'build stack' 'There is no nvcc.'
    elif ! nvidia-smi -L >/dev/null 2>&1; then
        skip 'build stack' 'nvidia-smi lists no card.'
    else
        step 'build stack' "$nvcc" -O3 -std=c++17 -arch=native -Xptxas -v "$here/stack.cu" -o stack && race stack 2e9 2e8
    fi
    if command -v g++ >/dev/null; then
        step 'build scalar' g++ -O3 -march=native "$here/scalar.cpp" -o scalar && race scalar 5e6 5e5
    else
        skip 'build scalar' 'There is no g++.'
    fi
}
