# shellcheck shell=bash
# Stacks so shallow that many trees go back to the CPU, which must leave the result as it is.
on_device() {
    beside_cpu shallow 0 trap --position 0,0,0 --time 3 --estimator paper -n "$(sized 2e6 1500)" --stack-depth 3 || return
    expect 'trees overflowed' "$(field shallow overflowed)" test "$(field shallow overflowed)" -gt 0
}
