complete wiz 'C@[~./]*@f@' 'p@*@`wiz shell-complete tcsh`@'
