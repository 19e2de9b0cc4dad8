function mpc = c
%{
%}
mpc.bus = [1 3 1 / 2; 2 1 ...
0; 3 4 0];
mpc.bus_name = {'a''s'; 'b'};
mpc.branch = [
1 2 0 0 0 0 0 0 0 0 1; % x
2 3 0 0 0 0 0 0 0 0 0
];
mpc.dcline = [1 2 1];
mpc.branch(:, [BR_R 4]) = 0;
