Creator "x"
graph [ directed 1 # note
node [ id 1 label "&auml;&#65;" q 1E-9 graphics [ x 1 y 2 ] ] node [ id "b" isGroup 1 ]
edge [ source 1 target "b" p 0.9 mttf 3 directed 0 ] ]
