# shellcheck shell=bash
# A run that is extended from its checkpoint must have the bits of one that never stopped.
on_device() {
    local line=(bboltz bkw --velocity 3,0,0 --time 2 --estimator paper "${on[@]}" --format json) all
    all=$(sized 5e7 6000)
    step begun "${line[@]}" -n "$(sized 2e7 2500)" --checkpoint saved &&
        step kept bboltz merge saved --format json && agree kept begun 0 &&
        step resumed "${line[@]}" -n "$all" --checkpoint saved &&
        step unbroken "${line[@]}" -n "$all" || return
    numbers() { field "$1" mean && field "$1" standardError && field "$1" realizations; }
    expect 'the same bits' '' test "$(numbers resumed)" = "$(numbers unbroken)"
}
