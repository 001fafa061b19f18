"""Times OpenMM's Euler steps of independent particles in a double well, on one thread.

Writes the steps of one coordinate per second to standard error, as the C yardsticks write their rates.
"""
import sys
import time

try:
    import openmm
except ImportError:
    from simtk import openmm

PARTICLES = 10_000
STEPS = 300
KELVIN_FOR_UNIT_KT = 120.272

system = openmm.System()
well = openmm.CustomExternalForce("2*((x^2 - 1)^2 + (y^2 - 1)^2 + (z^2 - 1)^2)")
for particle in range(PARTICLES):
    system.addParticle(1)
    well.addParticle(particle, [])
system.addForce(well)


def rate(platform, options):
    integrator = openmm.BrownianIntegrator(KELVIN_FOR_UNIT_KT, 1, 0.005)
    context = openmm.Context(system, integrator, platform, options)
    context.setPositions([(1, -1, 1)] * PARTICLES)
    integrator.step(10)
    start = time.perf_counter()
    integrator.step(STEPS)
    return 3 * PARTICLES * STEPS / (time.perf_counter() - start)


platforms = [openmm.Platform.getPlatform(i) for i in range(openmm.Platform.getNumPlatforms())]
options = {"Reference": {}, "CPU": {"Threads": "1"}}
best = max(rate(platform, options[platform.getName()]) for platform in platforms if platform.getName() in options)
print(f"{best:.3g} steps/s", file=sys.stderr)
