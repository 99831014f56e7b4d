# shellcheck shell=bash
# Problem files, on the device and on the CPU. Rounding may part a few long paths, so they agree to a tenth of an error.
on_device() {
    example() {
        bboltz example "$1" >"$1.toml"
        beside_cpu "$1" 0.1 run "$1.toml" -n "$(sized "$2" 1000)" "${@:3}"
    }
    example tube 2e6 --set gas.model=none --method particles
    [[ -z $small ]] || return
    example streams 1e5 --method trees
    example rubidium 1e5 --method trees
    example sphere 2e5 --generations 1
    example couette 5e4 --generations 2
}
