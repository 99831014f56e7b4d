# shellcheck shell=bash
# A long run with no back end named. Its field `device` tells what took over from the CPU, and its answer must hold.
once() {
    step auto bboltz bkw --velocity 3,0,0 --time 2 --estimator paper --max-time "$(sized 40s 1s)" --format json || return
    printf '{"mean":%s,"standardError":0}\n' "$(field auto exact)" >'the exact value'
    agree auto 'the exact value' 5
}
