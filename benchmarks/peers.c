/* The peers of the kernel benchmarks, behind plain signatures: OpenBLAS, its LAPACK, and CHOLMOD. */
#include <cblas.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>
#include <time.h>

void dposv_(char *, int *, int *, double *, int *, double *, int *, int *);
void dgesv_(int *, int *, double *, int *, int *, double *, int *, int *);
void dgeev_(char *, char *, int *, double *, int *, double *, double *, double *, int *, double *, int *, double *, int *, int *);

static void multiply(int n, double alpha, const double *a, int lda, const double *b, double beta, double *c, int ldc) {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, alpha, a, lda, b, n, beta, c, ldc);
}

void peer_product(int n, const double *a, const double *b, double *c) { multiply(n, 1, a, n, b, 0, c, n); }

/* K of a 3D cell from the eigenvectors of the 2n x 2n matrix, as in the paper's appendix. The inputs are row-major.
   Real and imaginary parts of a conjugate pair span the same space, which spares LAPACK complex arithmetic. */
void peer_eigen(int n, const double *e0, const double *e1, const double *e2, double *k) {
    int m = 2 * n, info, size = 64 * m, kept = 0, *pivots = malloc(n * sizeof(int));
    double *all = calloc(3 * m * m + 2 * m + size, sizeof(double));
    double *z = all, *vectors = z + m * m, *factor = vectors + m * m, *lower = factor + n * n, *shapes = lower + n * n;
    double *re = all + 3 * m * m, *im = re + m, *work = im + m;
    memcpy(factor, e0, n * n * sizeof(double));
    for (int j = 0; j < n; j++) {
        z[(n + j) * m + j] = 1;
        for (int i = 0; i < n; i++) {
            z[j * m + i] = -e1[j * n + i];
            z[j * m + n + i] = e2[j * n + i];
            lower[j * n + i] = e1[i * n + j];
        }
    }
    dposv_("L", &n, &m, factor, &n, z, &m, &info);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, m, n, 1, lower, n, z, m, 1, z + n, m);
    for (int j = 0; j < n; j++) z[(n + j) * m + n + j] -= 1;
    dgeev_("N", "V", &m, z, &m, re, im, NULL, &m, vectors, &m, work, &size, &info);
    for (int j = 0; j < m; j++)
        if (re[j] > -0.5 && kept < n) {
            for (int i = 0; i < n; i++) {
                shapes[i * n + kept] = vectors[j * m + i];
                k[i * n + kept] = vectors[j * m + n + i];
            }
            kept++;
        }
    dgesv_(&n, &n, shapes, &n, pivots, k, &n, &info);
    free(all);
    free(pivots);
}

/* Orders with AMD or METIS, and factors. Writes the seconds and the entries of the factor. */
void peer_cholesky(int n, int *start, int *rows, double *values, int metis, double *result) {
    cholmod_common common;
    cholmod_sparse a = {.nrow = n, .ncol = n, .nzmax = start[n], .p = start, .i = rows, .x = values, .stype = -1,
                        .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE, .sorted = 1, .packed = 1};
    struct timespec before, after;
    cholmod_start(&common);
    common.nmethods = 1;
    common.method[0].ordering = metis ? CHOLMOD_METIS : CHOLMOD_AMD;
    common.supernodal = CHOLMOD_SUPERNODAL;
    clock_gettime(CLOCK_MONOTONIC, &before);
    cholmod_factor *factor = cholmod_analyze(&a, &common);
    cholmod_factorize(&a, factor, &common);
    clock_gettime(CLOCK_MONOTONIC, &after);
    result[0] = common.status == CHOLMOD_OK ? (after.tv_sec - before.tv_sec) + 1e-9 * (after.tv_nsec - before.tv_nsec) : 1e300;
    result[1] = common.lnz;
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
}
