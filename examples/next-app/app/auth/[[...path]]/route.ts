import { mount } from 'postern/next';
import { postern } from '@/lib/postern';

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = mount(postern);
