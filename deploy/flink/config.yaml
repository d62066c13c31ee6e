# Merge into Flink's conf/config.yaml.

# Flink does not restart a batch job unless told to. Every task of passby's can be done twice.
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 3
restart-strategy.fixed-delay.delay: 60 s

# A worker spreads its audio over all cores, so a machine needs one slot.
taskmanager.numberOfTaskSlots: 1

# Elements are few and small, and the default exhausts a small TaskManager.
taskmanager.network.sort-shuffle.min-buffers: 32
