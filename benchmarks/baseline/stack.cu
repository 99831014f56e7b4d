// The yardstick for GPUs: scalar.cpp's Algorithms 1 and 5 as a researcher would port them to CUDA. Each thread walks its share of
// the trees in one loop over nodes, on a stack of its own. g++ builds the same walk for one CPU thread.
// nvcc -O3 -arch=native stack.cu -o stack        g++ -O3 -march=native -x c++ stack.cu -o stack
// ./stack bkw|trap X TIME REALIZATIONS [SEED]    bkw: f at c = (X,0,0); trap: f at r = (X,0,0), c = 9/41 r
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#ifdef __CUDACC__
#define DEVICE __device__ inline
#else
#define DEVICE static inline
#endif
#ifndef STACK_DEPTH
#define STACK_DEPTH 64
#endif

constexpr double Pi = 3.141592653589793, Eps = 9.0 / 41, Kappa = 3, Start2 = 1 - Eps * Eps;

struct V { double x, y, z; };
DEVICE V operator+(V a, V b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
DEVICE V operator-(V a, V b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
DEVICE V operator*(double s, V a) { return {s * a.x, s * a.y, s * a.z}; }
DEVICE double square(V a) { return a.x * a.x + a.y * a.y + a.z * a.z; }

struct Job {
    double x, time;
    int64_t realizations;
    uint64_t seed;
    double gauss = std::pow(2 * Pi, -1.5), start = 5.0 / 9 * std::pow(1.2 * Pi, -1.5);
    double raise = std::pow(5.0 / 3, 2.5) / std::exp(1.0), bound = raise * Kappa * gauss * std::pow(1 - Eps, -1.5);
};
struct Totals { double sum, squares; int64_t edges, overflowed; };

DEVICE uint64_t fold(uint64_t a, uint64_t b) {
#ifdef __CUDACC__
    return __umul64hi(a, b) ^ a * b;
#else
    return (uint64_t)((__uint128_t)a * b >> 64) ^ a * b;
#endif
}
DEVICE uint64_t word(uint64_t& state) { return state += 0xa0761d6478bd642f, fold(state, state ^ 0xe7037ed1a0b428db); }
DEVICE double uniform(uint64_t& state) { return ((word(state) >> 12) + 0.5) / 4503599627370496.0; }
DEVICE void turn(uint64_t& state, double& sine, double& cosine) {
#ifdef __CUDACC__
    sincospi(2 * uniform(state), &sine, &cosine);
#else
    sincos(2 * Pi * uniform(state), &sine, &cosine);
#endif
}
DEVICE V direction(uint64_t& state) {
    double z = 2 * uniform(state) - 1, r = sqrt(1 - z * z), s, k;
    turn(state, s, k);
    return {r * k, r * s, z};
}
DEVICE V normal(uint64_t& state) {
    double r = sqrt(-2 * log(uniform(state))), s, k, unused, third;
    turn(state, s, k);
    turn(state, unused, third);
    return {r * k, r * s, sqrt(-2 * log(uniform(state))) * third};
}
DEVICE double maxwell(const Job& job, double c2) { return job.gauss * exp(-c2 / 2); }
DEVICE double bkwStart(const Job& job, double c2) { return job.start * c2 * exp(-c2 / 1.2); }

// Algorithm 1. A tree is one product, so the stack holds only the second children that are still to be walked.
DEVICE Totals bkw(const Job& job, int64_t trees, uint64_t state) {
    struct Node { V c; double t; } stack[STACK_DEPTH], root{{job.x, 0, 0}, job.time}, node = root;
    Totals totals{};
    double f = 1;
    for (int depth = 0; trees > 0;) {
        totals.edges++;
        node.t += log(uniform(state));
        if (node.t > 0) {
            if (depth == STACK_DEPTH) return totals.overflowed = 1, totals;
            V partner = normal(state), centre = 0.5 * (node.c + partner);
            V half = 0.5 * sqrt(square(node.c - partner)) * direction(state);
            f /= maxwell(job, square(partner));
            stack[depth++] = {centre - half, node.t};
            node.c = centre + half;
            continue;
        }
        f *= bkwStart(job, square(node.c));
        if (depth > 0) node = stack[--depth];
        else totals.sum += f, totals.squares += f * f, f = 1, node = root, trees--;
    }
    return totals;
}

// Algorithm 5. A collision waits on the stack for f at its four velocities.
DEVICE Totals trap(const Job& job, int64_t trees, uint64_t state) {
    struct Collision { V r, c[4]; double t, factor, f[4]; int child; } stack[STACK_DEPTH];
    Totals totals{};
    V r{job.x, 0, 0}, c = Eps * r;
    double t = job.time;
    for (int depth = 0; trees > 0;) {
        double flight = fmax(-t, log(uniform(state)) / job.bound), s, k;
        sincos(flight, &s, &k);
        V before = k * r + s * c;
        c = k * c - s * r, r = before, t += flight;
        if (t > 0) {
            sincos(2 * t, &s, &k);
            double width = 1 + Eps * s, raised = job.raise * Kappa * maxwell(job, square(r) / width) / (width * sqrt(width));
            if (uniform(state) * job.bound >= raised) continue;
            if (depth == STACK_DEPTH) return totals.overflowed = 1, totals;
            double rms = sqrt(Start2 / width);
            V z = normal(state), partner = Eps * k / width * r + rms * z;
            V centre = 0.5 * (c + partner), half = 0.5 * sqrt(square(c - partner)) * direction(state);
            Collision& pushed = stack[depth++];
            pushed.r = r, pushed.c[1] = partner, pushed.c[2] = centre + half, pushed.c[3] = centre - half;
            pushed.t = t, pushed.factor = Kappa * rms * rms * rms / (raised * maxwell(job, square(z))), pushed.child = 0;
            totals.edges++;
            continue;
        }
        totals.edges++;
        double f = maxwell(job, square(r)) * bkwStart(job, square(c - Eps * r) / Start2) / (Start2 * sqrt(Start2));
        for (; depth > 0 && stack[depth - 1].child == 3; depth--) {
            const Collision& parent = stack[depth - 1];
            f = parent.f[0] + parent.factor * (parent.f[2] * f - parent.f[0] * parent.f[1]);
        }
        if (depth > 0) {
            Collision& parent = stack[depth - 1];
            parent.f[parent.child++] = f;
            r = parent.r, c = parent.c[parent.child], t = parent.t;
        } else {
            totals.sum += f, totals.squares += f * f, trees--;
            r = {job.x, 0, 0}, c = Eps * r, t = job.time;
        }
    }
    return totals;
}

template <bool UniformGas> DEVICE Totals share(const Job& job, int thread, int threads) {
    uint64_t start = job.seed * 0x9e3779b97f4a7c15 + thread * 0xd1b54a32d192ed03, state = word(start);
    int64_t trees = job.realizations / threads + (thread < job.realizations % threads);
    return UniformGas ? bkw(job, trees, state) : trap(job, trees, state);
}

static double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

#ifdef __CUDACC__
template <bool UniformGas> __global__ void kernel(Job job, Totals* totals) {
    int thread = blockIdx.x * blockDim.x + threadIdx.x;
    totals[thread] = share<UniformGas>(job, thread, gridDim.x * blockDim.x);
}
static void check(cudaError_t status) {
    if (status != cudaSuccess) std::fprintf(stderr, "error: CUDA: %s\n", cudaGetErrorString(status)), std::exit(1);
}

// As many threads as the card holds at once. An empty launch loads the kernel before the clock starts.
template <bool UniformGas> static std::vector<Totals> walk(Job job, double& seconds) {
    int groups, size;
    check(cudaOccupancyMaxPotentialBlockSize(&groups, &size, kernel<UniformGas>));
    std::vector<Totals> totals(groups * size);
    Totals* onCard;
    check(cudaMalloc(&onCard, totals.size() * sizeof(Totals)));
    for (int64_t realizations : {int64_t{0}, int64_t{job.realizations}}) {
        job.realizations = realizations, seconds = -now();
        kernel<UniformGas><<<groups, size>>>(job, onCard);
        check(cudaGetLastError());
        check(cudaMemcpy(totals.data(), onCard, totals.size() * sizeof(Totals), cudaMemcpyDeviceToHost));
        seconds += now();
    }
    check(cudaFree(onCard));
    return totals;
}
#else
// A few of the card's threads, one after another.
template <bool UniformGas> static std::vector<Totals> walk(Job job, double& seconds) {
    std::vector<Totals> totals(96);
    seconds = -now();
    for (size_t thread = 0; thread < totals.size(); thread++) totals[thread] = share<UniformGas>(job, thread, totals.size());
    seconds += now();
    return totals;
}
#endif

int main(int argc, char** argv) {
    bool uniformGas = argc > 1 && !std::strcmp(argv[1], "bkw");
    if (argc < 5 || !(uniformGas || !std::strcmp(argv[1], "trap")) || !(std::atof(argv[3]) >= 0 && std::atof(argv[4]) >= 2))
        return std::fputs("usage: stack bkw|trap X TIME REALIZATIONS [SEED]\n", stderr), 2;
    Job job{std::atof(argv[2]), std::atof(argv[3]), (int64_t)std::atof(argv[4]), argc > 5 ? (uint64_t)std::atoll(argv[5]) : 1};
    Totals all{};
    double seconds, n = job.realizations;
    for (Totals one : uniformGas ? walk<true>(job, seconds) : walk<false>(job, seconds))
        all.sum += one.sum, all.squares += one.squares, all.edges += one.edges, all.overflowed += one.overflowed;

    // Leaving out the deepest trees would bias the mean.
    if (all.overflowed) return std::fprintf(stderr, "error: a tree is deeper than -DSTACK_DEPTH=%d.\n", STACK_DEPTH), 1;
    double mean = all.sum / n;
    std::printf("{\"mean\":%.9g,\"standardError\":%.3g,\"meanEdges\":%.6g,\"seconds\":%.4g,\"edgesPerSecond\":%.4g}\n",
                mean, std::sqrt((all.squares / n - mean * mean) / (n - 1)), all.edges / n, seconds, all.edges / seconds);
}
