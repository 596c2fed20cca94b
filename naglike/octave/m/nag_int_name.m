function varargout = nag_int_name(varargin)
% NAG_INT_NAME  The name of the routines' integer type, 'int64'.
%
%   name = nag_int_name()
%
% Use it as in zeros(n, 1, nag_int_name()).
%
% See also nag_int.
  varargout = call('nag_int_name', varargin);
end
