mpc.bus = [ 1 3 0; 2 1 1500 ];
mpc.gen = [ 1 0 0 0 0 1 100 1 50 ];
mpc.branch = [ 1 2 0 0 0 0 0 0 0.98 0 1 ];
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
