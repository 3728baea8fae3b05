#!/bin/sh
# The papers' three studies as sweeps. Each leaves sweep.csv and report.html in a folder under out/.
# Set EDP to the command when it is not on PATH. Arguments, such as --nats URL, go to every sweep.
set -e
edp=${EDP:-edp}

# Yang, Chen and Wang: rounds against the loss rate, with up to two rounds of delay.
$edp sweep three-unit --solver admm --loss 0..0.8:0.1 --max-delay 2 --seed 1..20 --out out/loss "$@"

# Xu, Han, Cai, Lin, Yan and Fu, figure 5: rounds against the surplus gain, with the paper's own step and as loose a tolerance.
$edp sweep four-agent-switching --solver surplus --set step=explicit --set start=lowest --set gain=0.1..0.9:0.1,0.99 --tolerance 1e-2 --out out/gain "$@"

# The same, figure 8: rounds against the switching period.
$edp sweep fifty-agents --solver surplus --period 1..10 --seed 1..5 --tolerance 1e-2 --out out/period "$@"
