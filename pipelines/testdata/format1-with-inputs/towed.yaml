name: towed
base: echo
propagation: table
model: {table: loss.csv}
