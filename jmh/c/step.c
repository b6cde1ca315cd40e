/* The C side of EstimatorSuite: "step SETUP STEPS" prints the nanoseconds per step of the dual SGD,
 * for a letter of EstimatorSetup, and then a checksum that keeps the work from being optimised away. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { K = 3 };

typedef struct {
  double keep;
  int alias;
} Cell;

static int n;
static double *x;
static uint64_t state;

static double *zeros(int count) { return calloc(count, sizeof(double)); }

static inline double uniform(void) {
  uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return (int64_t)((z ^ z >> 31) >> 11) * 0x1p-53;
}

static double *bump(double mean, double deviation) {
  double *b = zeros(n), total = 0;
  for (int i = 0; i < n; i++) total += b[i] = exp(-pow((x[i] - mean) / deviation, 2) / 2);
  for (int i = 0; i < n; i++) b[i] /= total;
  return b;
}

static Cell *alias_table(const double *weights, int count) {
  Cell *cells = calloc(count, sizeof(Cell));
  int *pending = calloc(count, sizeof(int)), shorts = 0, talls = count;
  for (int i = 0; i < count; i++) {
    cells[i] = (Cell){count * weights[i], i};
    pending[cells[i].keep < 1 ? shorts++ : --talls] = i;
  }
  while (shorts > 0 && talls < count) {
    int small = pending[--shorts], large = pending[talls++];
    cells[small].alias = large;
    cells[large].keep += cells[small].keep - 1;
    pending[cells[large].keep < 1 ? shorts++ : --talls] = large;
  }
  free(pending);
  return cells;
}

static inline int draw(const Cell *cells, int count) {
  double u = count * uniform();
  int i = (int)u, keep = -(u - i < cells[i].keep);
  return (i & keep) | (cells[i].alias & ~keep);
}

static inline double clamp(double step) { return step > 1 ? 1 : step < -1 ? -1 : step; }

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e9 + t.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const char setup = argv[1][0];
  const long steps = atol(argv[2]);
  const int mixture = setup == 'D', measures = setup == 'E' ? K : 1;
  const double epsilon = setup == 'B' ? 0.001 : 0.01, inverse = 1 / epsilon; /* tau is epsilon too */
  const double first_rate = measures == 1 ? 0.3 : 1;
  const double shares[K] = {measures == 1 ? 1 : 0.5, 0.2, 0.3};
  n = setup == 'C' ? 1000 : setup == 'F' ? 100000 : 50;
  x = zeros(n);
  for (int i = 0; i < n; i++) x[i] = i / (n - 1.0);

  double *data = bump(0.3, 0.05), *wide = bump(0.7, 0.1), *prior = zeros(n);
  double *components[K], logs[K] = {0};
  for (int k = 0; k < K; k++) components[k] = bump(0.25 * (k + 1), 0.1);
  for (int i = 0; i < n; i++) {
    data[i] = 0.6 * data[i] + 0.4 * wide[i];
    prior[i] = mixture ? (components[0][i] + components[1][i] + components[2][i]) / K : 1.0 / n;
  }
  Cell *points[K], *bins = alias_table(prior, n), *choice = alias_table(shares, K);
  for (int k = 0; k < measures; k++) points[k] = alias_table(measures == 1 ? data : bump(0.2 + 0.3 * k, 0.05), n);
  double *f = zeros(measures * n), *g = zeros(measures * n), *moments = zeros(n);
  double *mean = measures == 1 ? g : zeros(n);
  const double decay = 1.0 / (measures * n);

  double start = now();
  for (long t = 0; t < steps; t++) {
    int k = measures == 1 ? 0 : draw(choice, K), i = draw(points[k], n), j = draw(bins, n);
    double rate = first_rate / sqrt(1 + (t + 1) * decay);
    double exponent = (f[k * n + i] + g[k * n + j] - (x[i] - x[j]) * (x[i] - x[j])) * inverse;
    double density = exp(exponent < 50 ? exponent : 50), ratio;
    if (mixture) {
      double sum = 0, mixed = 0;
      for (int c = 0; c < K; c++) {
        double term = exp(logs[c]);
        sum += term;
        mixed += term * components[c][j];
      }
      ratio = mixed / (sum * prior[j]);
    } else {
      ratio = exp(-mean[j] * inverse);
    }
    double change = epsilon * clamp(rate * (ratio - density));
    f[k * n + i] += epsilon * clamp(rate * (1 - density));
    g[k * n + j] += change;
    if (measures > 1) mean[j] += shares[k] * change;
    moments[j] += t * shares[k] * change;
    for (int c = 0; mixture && c < K; c++) logs[c] -= components[c][j] * change * inverse;
  }
  printf("%f %g\n", (now() - start) / steps, mean[n / 2] - moments[n / 2] / steps);
  return 0;
}
