function varargout = nag_machine_precision(varargin)
% NAG_MACHINE_PRECISION  The machine precision, 2^-53.
%
%   result = nag_machine_precision()
%
% This is the long name of x02aj, whose help has the details.
%
% See also x02aj.
  varargout = call('x02aj', varargin);
end
