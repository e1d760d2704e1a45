/* Lu's figure 1 as compiled code for deSolve's dede: prey, adults and juveniles. */
#include <R.h>
#include <R_ext/Rdynload.h>
#include <math.h>

typedef void Lookup(double time, int *indices, int count, double *values);

static double meals(const double *state) {
    return 0.8 * state[0] * state[1] / (1 + state[0] + 2 * state[1]);
}

void rates(int *count, double *t, double *now, double *slopes, double *outputs, int *sizes) {
    static Lookup *look_up;
    if (!look_up) look_up = (Lookup *)R_GetCCallable("deSolve", "lagvalue");
    int both[] = {0, 1};
    double earlier[] = {0.1, 1};
    if (*t > 2) look_up(*t - 2, both, 2, earlier);
    double season = 2 + sin(*t), eaten = meals(now), maturing = (2 + sin(*t - 2)) * meals(earlier) * exp(-0.2);
    slopes[0] = season - 0.5 * now[0] - eaten;
    slopes[1] = maturing - 0.25 * now[1];
    slopes[2] = season * eaten - maturing - 0.1 * now[2];
}
